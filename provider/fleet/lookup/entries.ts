import { type Diagnostic, isError, type Position } from "../../../schema/diagnostics/diagnostics.js";
import { servicesOf } from "../../../schema/policy/services/device-services.js";
import { type Declaration, describeDeclaration } from "../../../schema/resources/declaration.js";
import { groupBy } from "../../../schema/values/collections.js";
import { controlsOf } from "../../analysis/controls.js";
import { nodeField } from "../../features/hqos/index.js";
import { isSatisfied, QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { needsRouter, reviewDevice } from "../../review/review-policy.js";
import { statedHardware } from "../../review/stated-hardware.js";
import { type Find, wantedBy } from "./find.js";
import { settingsOn } from "./on-vlan.js";
import { controlPart, type Part, settingPart } from "./parts.js";
import { Tenants } from "./tenants.js";

/** One entry of the policy, with those of its parts that were asked for. */
export interface Entry {
  /** Undefined for what only the router has. */
  readonly declaration?: Declaration;
  readonly position?: Position;
  /** As the policy has them. None, if the entry has an error. */
  readonly planned: readonly Part[];
  readonly running: readonly Part[];
  readonly hasErrors: boolean;
  /** Whether the router has all that is planned, by the measure of `plan`. */
  readonly isInPlace: boolean;
}

export interface Entries {
  readonly entries: readonly Entry[];
  /** What the review says of these entries, and of the device. */
  readonly diagnostics: readonly Diagnostic[];
  readonly elsewhere: readonly Diagnostic[];
}

function partsIn(router: RouterState, find: Find): Part[] {
  const controls = controlsOf(router.qos).filter(wantedBy(find, router.hardware));
  return [
    ...controls.map((control) => controlPart(control, router)),
    ...settingsOn(router.qos, find.vlans).map(settingPart),
  ];
}

function placeOf({ object, control }: Part): Position | undefined {
  return object.origin?.locate(
    control?.kind === "node" && !control.isInSpare ? nodeField(control.path, "match") : undefined,
  );
}

function isOnRouter(part: Part, held: Part | undefined, { qos, hardware }: RouterState): boolean {
  const linesOf = (each: Part | undefined): string | undefined =>
    each?.commands
      .map(({ text }) => text)
      .sort()
      .join("\n");
  const isOwnHeld =
    part.control?.kind === "node" ? linesOf(part) === linesOf(held) : isSatisfied(part.object, qos, hardware);
  return isOwnHeld && part.supports.every((object) => isSatisfied(object, qos, hardware));
}

/** Reviews one device, against its router if that was read, and gathers what was asked for by the entry that declares it. */
export function entriesOf(find: Find, running: RouterState | undefined): Entries {
  const { device } = find;
  const hardware = running?.hardware ?? statedHardware(device.settings);
  const review = reviewDevice({ ...device, prune: false }, running);
  const declared = new Map(review.declared.map((object) => [object.key, object]));
  // Where the router's value is near enough, the review keeps that one, which no longer has the rate as it was written.
  const asWritten = [...review.desired.objects].map(([key, object]) => {
    const own = declared.get(key);
    return [key, own && own.kind.satisfies ? own : { ...object, origin: own?.origin }] as const;
  });
  const planned = partsIn({ hardware, qos: new QosConfig(new Map(asWritten)) }, find);
  const held = new Map((running ? partsIn(running, find) : []).map((part) => [part.key, part]));

  const tenants = new Tenants(servicesOf(device), hardware);
  const bySubject = groupBy(planned, ({ object }) => object.origin?.subject);
  const asked = new Set([...find.services, ...find.handWritten]);
  const declarations = device.declarations.filter(
    (each) => asked.has(each) || bySubject.has(describeDeclaration(each)),
  );

  // Without a router, a name that only the router knows is no mistake.
  const findings = review.diagnostics.map((found): Diagnostic =>
    !running && needsRouter(found) ? { ...found, severity: "warning" } : found,
  );
  const findingsOf = groupBy(findings, ({ subject }) => subject ?? "");
  const told = new Set(findingsOf.get(""));
  const entries = declarations.map((declaration): Entry => {
    const subject = describeDeclaration(declaration);
    const parts = bySubject.get(subject) ?? [];
    const supporters = parts.flatMap(({ supports }) => supports.flatMap(({ origin }) => origin?.subject ?? []));
    const own = [subject, ...supporters].flatMap((each) => findingsOf.get(each) ?? []);
    // A table or a tree also has findings about the VLANs that were not asked for.
    for (const found of own)
      if (isError(found) || needsRouter(found) || declaration.type === "Service") told.add(found);
    // After an error in its values, an entry has stand-ins, which must not pass for its rates.
    const hasErrors = own.some(isError);
    return {
      declaration,
      position: (declaration.type === "Service" ? undefined : parts.map(placeOf)[0]) ?? declaration.locate?.([]),
      planned: hasErrors ? [] : parts,
      running:
        hasErrors && declaration.type === "Service"
          ? [...held.values()].filter(({ control }) => control && tenants.ownerOf(control) === declaration)
          : parts.flatMap(({ key }) => held.get(key) ?? []),
      hasErrors,
      isInPlace: running !== undefined && parts.every((part) => isOnRouter(part, held.get(part.key), running)),
    };
  });

  const claimed = new Set(entries.flatMap((entry) => entry.running));
  const strays = [...held.values()].filter((part) => !claimed.has(part));
  const undeclared = strays.length > 0 ? [{ planned: [], running: strays, hasErrors: false, isInPlace: false }] : [];
  const isService = ({ declaration }: Entry): boolean => declaration?.type === "Service";
  return {
    entries: [...entries.filter(isService), ...entries.filter((entry) => !isService(entry)), ...undeclared],
    diagnostics: [...told].filter(({ severity }) => severity !== "info"),
    elsewhere: findings.filter((found) => !told.has(found)),
  };
}
