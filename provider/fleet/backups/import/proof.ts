import { join } from "node:path";
import { policySchema } from "#built";
import { type Diagnostic, isError, NetironError } from "../../../../schema/diagnostics/diagnostics.js";
import { type DevicePolicy, policyOf } from "../../../../schema/policy/load-policy.js";
import { YamlFile } from "../../../../schema/policy/yaml-file.js";
import { plan } from "../../../plan/plan.js";
import { reviewDevice } from "../../../review/review-policy.js";
import { type Layout, layOut, type Setting } from "./layout.js";
import type { Router } from "./routers.js";

/** The folder that the policy goes to, and the policy files that it has already. */
export interface Destination {
  readonly folder: string;
  readonly texts: readonly { readonly file: string; readonly text: string }[];
}

/** Why the device would change its router. What no policy can express has a warning of its own, and is not pruned here. */
function flawOf(device: DevicePolicy, { state, notImported }: Router): string | undefined {
  const { diagnostics, desired, unmanaged } = reviewDevice(device, state, notImported === 0);
  const error = diagnostics.find(isError);
  if (error) return `${error.subject ?? "The device"} has the error ${error.code}: ${error.message}`;
  const [step] = plan(state.qos, desired);
  if (step) return `A plan would ${step.summary}.`;
  return unmanaged.length > notImported ? "It leaves some of the router's QoS undeclared." : undefined;
}

/** Loads the very texts that would be written, and plans each device against its backup. */
function flawsIn(layout: Layout, routers: readonly Router[], { folder, texts }: Destination): Map<Router, string> {
  const files = layout.files.map(({ path, text }) => ({ file: join(folder, path), text }));
  const policy = policyOf([...texts, ...files].map(({ file, text }) => new YamlFile(file, text, policySchema)));
  const errors = policy.diagnostics.filter(isError);
  const devices = new Map(policy.devices.map((device) => [device.name, device]));
  const filesOf = new Map(
    layout.devices.map(({ name, file, profiles }) => {
      const inherited = layout.profiles.filter((profile) => profiles.includes(profile.name));
      return [name, [file, ...inherited.map((profile) => profile.file)].map((path) => join(folder, path))];
    }),
  );
  const flaws = routers.flatMap((router) => {
    const device = devices.get(router.name);
    const error = errors.find(({ position }) => filesOf.get(router.name)?.includes(position?.file ?? ""));
    const flaw = error?.message ?? (device ? flawOf(device, router) : "Its name cannot be that of a device.");
    return flaw === undefined ? [] : [[router, flaw] as const];
  });
  const [error] = errors;
  if (error && flaws.length === 0) throw new NetironError(error.code, error.message, error.hint, error.position);
  return new Map(flaws);
}

function unproven({ name, file }: Router, flaw: string, isLeftOut: boolean): Diagnostic {
  const place = { code: "IMPORT_UNPROVEN", device: name, position: { file } } as const;
  if (!isLeftOut) {
    const message = `It is written without profiles, since with them it does not plan to nothing. ${flaw}`;
    return { ...place, severity: "warning", message };
  }
  const hint = `Run "netiron import" on this file alone, and mend what "netiron plan --running" says of the result.`;
  return { ...place, severity: "error", message: `It is left out, since it does not plan to nothing. ${flaw}`, hint };
}

/** A layout in which every device plans to nothing. One that does not is tried without profiles, and then left out. */
export function provenLayout(
  all: readonly Router[],
  setting: Setting,
  destination: Destination,
): { layout: Layout; diagnostics: Diagnostic[] } {
  const [routers, apart] = [new Set(all), new Set<Router>()];
  const diagnostics = new Map<Router, Diagnostic>();
  for (;;) {
    const layout = layOut([...routers], apart, setting);
    const flaws = flawsIn(layout, [...routers], destination);
    if (flaws.size === 0) return { layout, diagnostics: [...diagnostics.values()] };
    for (const [router, flaw] of flaws) {
      diagnostics.set(router, unproven(router, flaw, apart.has(router)));
      if (apart.has(router)) routers.delete(router);
      apart.add(router);
    }
  }
}
