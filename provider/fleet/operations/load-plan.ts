import type { Policy } from "../../../schema/policy/load-policy.js";
import { runCall } from "../api/call.js";
import type { ApplyOptions, LoadPlanOptions } from "../api/options.js";
import { policyFrom } from "../api/policy-source.js";
import type { SavedPlan } from "../api/results.js";
import { settingsOf } from "../connections.js";
import { asPolicy, readPlanFile } from "../plan-file.js";
import { describeAddress, underPolicy } from "../plan-under-policy.js";
import { reviewedPlans } from "../reviewed-plan.js";
import { selectDevices } from "../selection.js";

/** Says where the password will go, since nothing but the file decides that. */
function withAddressNote(policy: Policy, file: string, options: ApplyOptions): Policy {
  const addresses = selectDevices(policy, options)
    .devices.filter(({ settings }) => settings.host !== undefined && !settings.simulator)
    .map((device) => `${device.name} at ${describeAddress(settingsOf(device, options))}`);
  if (addresses.length === 0 || options.target !== undefined) return policy;
  const message = `No policy is given, so the addresses come from the plan file: ${addresses.join(", ")}.`;
  const hint = "If others can write that file, pass the policy as well.";
  return { ...policy, diagnostics: [{ severity: "info", code: "PLAN_ADDRESSES", message, hint, position: { file } }] };
}

export function loadPlan(file: string, options: LoadPlanOptions): Promise<SavedPlan> {
  return runCall(options, ["policy"], () => {
    const plan = readPlanFile(file);
    const policy = options.policy ? policyFrom(options.policy) : asPolicy(plan, file);
    const saved = {
      file,
      devices: plan.devices.map(({ name, commands, undo }) => structuredClone({ name, commands, undo })),
    };
    reviewedPlans.set(saved, (ofApply) => ({
      policy: options.policy ? underPolicy(plan, file, policy, ofApply) : withAddressNote(policy, file, ofApply),
      devices: new Map(plan.devices.map((device) => [device.name, device])),
      skipUnreadable: plan.skipUnreadable === true,
      file,
    }));
    return saved;
  });
}
