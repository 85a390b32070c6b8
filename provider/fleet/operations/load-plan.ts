import { type Diagnostic, isError } from "../../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../../schema/policy/load-policy.js";
import { runCall } from "../api/call.js";
import type { LoadPlanOptions } from "../api/options.js";
import { policyFrom } from "../api/policy-source.js";
import type { SavedPlan } from "../api/results.js";
import { asDevicePolicy, type PlannedDevice, readPlanFile } from "../plan-file.js";
import { declarationsOf, reviewedPlans } from "../reviewed-plan.js";

function changesSince(planned: readonly PlannedDevice[], { devices, diagnostics }: Policy): Diagnostic[] {
  if (diagnostics.some(isError)) return [...diagnostics];
  const current = new Map(devices.map((device) => [device.name, JSON.stringify(declarationsOf(device))]));
  return planned
    .filter(({ name, declarations }) => current.get(name) !== JSON.stringify(declarations))
    .map(({ name }) => ({
      severity: "warning",
      code: "POLICY_CHANGED",
      device: name,
      message: "The policy has changed since the plan was made. The plan is what runs.",
      hint: "Plan again to apply the rest.",
    }));
}

export function loadPlan(file: string, options: LoadPlanOptions): Promise<SavedPlan> {
  return runCall(options, ["policy"], () => {
    const { devices, skipUnreadable } = readPlanFile(file);
    const policy = {
      devices: devices.map((device) => asDevicePolicy(device, file)),
      unusedProfiles: [],
      diagnostics: options.policy ? changesSince(devices, policyFrom(options.policy)) : [],
    };
    const saved = {
      file,
      devices: devices.map(({ name, commands, undo }) => structuredClone({ name, commands, undo })),
    };
    const byName = new Map(devices.map((device) => [device.name, device]));
    reviewedPlans.set(saved, () => ({ policy, devices: byName, skipUnreadable: skipUnreadable === true, file }));
    return saved;
  });
}
