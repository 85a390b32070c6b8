import { type Declaration, isRecord } from "../../schema/resources/declaration.js";
import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import { isOlderThan } from "../../schema/hardware/firmware.js";
import { figures } from "../../schema/resources/limits.js";
import { collapsePorts } from "../../schema/values/ports.js";
import { withSharedRateProfiles } from "../../schema/policy/rate-profiles.js";
import type { HardwareSpec } from "../../schema/resources/device.js";
import { isSingle, type Profile, sections } from "../../schema/policy/policy-file.js";
import type { Imported } from "../model/feature.js";
import { isSatisfied } from "../model/qos-config.js";
import { familyIn, type Hardware } from "../model/hardware.js";
import { type RouterState, unreadLineOf } from "../model/router.js";
import { checkDeclaration, compile, resourceTypeOf } from "../review/compile.js";
import { holdings } from "../review/ownership.js";

export function describeHardware(hardware: Hardware): HardwareSpec {
  const { platform, firmware, modules, lags } = hardware;
  const byName = lags.map(({ name, ports, primary }) => [name, { ports: collapsePorts(ports), primary }] as const);
  return {
    platform,
    // The lines of an older release are converted, so the policy is for the router after its upgrade.
    firmware: firmware && !isOlderThan(firmware, figures.mapsSince.value) ? firmware : undefined,
    modules: modules && familyIn(hardware) !== "fixed" ? Object.fromEntries(modules) : undefined,
    lags: lags.length > 0 ? Object.fromEntries(byName) : undefined,
  };
}

/** The keys of the declaration's objects, or undefined if they are not exactly what the router has. */
function reproducedKeys(
  declaration: Declaration,
  router: RouterState,
  notImported: ReadonlyMap<string, unknown>,
): string[] | undefined {
  const { qos, hardware } = router;
  const checked = checkDeclaration(declaration);
  if (checked.gaps.length > 0) return undefined;
  const { objects, diagnostics } = compile(checked, hardware);
  const keys = new Set(objects.map(({ key }) => key));
  const isExact =
    diagnostics.every(({ severity }) => severity !== "error") &&
    objects.every((object) => isSatisfied(object, qos, hardware) && !unreadLineOf(router, object.key)) &&
    holdings(qos, keys).every(({ key }) => keys.has(key) || !notImported.has(key));
  return isExact ? [...keys] : undefined;
}

/** Picks a label that is not taken. Drops undefined values from the spec, and a name that equals the label. */
function withFreeLabel({ name, spec }: Imported<unknown>, taken: ReadonlyMap<string, unknown>): Imported<unknown> {
  let label = name;
  for (let number = 2; taken.has(label); number += 1) label = `${name}-${number}`;
  const brief = isRecord(spec) && spec.name === label ? { ...spec, name: undefined } : spec;
  return { name: label, spec: JSON.parse(JSON.stringify(brief)) };
}

/** Declarations for a router's QoS. What a policy cannot express exactly is left out and reported. */
export function importQos(router: RouterState): { profile: Profile; diagnostics: Diagnostic[] } {
  const notImported = new Map(router.qos.objects);
  const filled = Object.entries(sections).flatMap(([section, type]) => {
    const specs = new Map<string, unknown>();
    for (const imported of resourceTypeOf({ type }).import(router, (key) => notImported.has(key))) {
      const { name, spec } = withFreeLabel(imported, specs);
      const keys = reproducedKeys({ type, name, spec }, router, notImported);
      if (!keys) continue;
      specs.set(name, spec);
      for (const key of keys) notImported.delete(key);
    }
    const content = isSingle(section) ? [...specs.values()][0] : Object.fromEntries(specs);
    return specs.size > 0 ? [[section, content] as const] : [];
  });
  const diagnostics = [...notImported.values()].map(({ key, origin }): Diagnostic => ({
    severity: "warning",
    code: "NOT_IMPORTED",
    message: `A policy cannot express the ${key} as the router has it.`,
    hint: "It stays on the router as unmanaged QoS. If you need it, do not prune this device: pruning removes it.",
    position: origin?.locate(),
  }));
  return { profile: withSharedRateProfiles(Object.fromEntries(filled)), diagnostics };
}
