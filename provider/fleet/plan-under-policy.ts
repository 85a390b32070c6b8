// A plan file may come from a machine that is trusted less than this one. Beside a policy, it decides as little as it can.
import { type Diagnostic, quote } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import type { DeviceSpec } from "../../schema/resources/device.js";
import { createAdapter } from "../device/transport/create-adapter.js";
import { isMalformed } from "../review/review-policy.js";
import type { ApplyOptions } from "./api/options.js";
import { settingsOf } from "./connections.js";
import { declarationsIn, type PlanFile, type PlannedDevice } from "./plan-file.js";
import { declarationsOf } from "./reviewed-plan.js";
import { partOf, selectDevices } from "./selection.js";

/** A simulator's file is left out, since its path depends on the working directory and it gets no password. */
export function describeAddress(settings: DeviceSpec): string {
  if (settings.simulator) return "a simulator";
  return settings.host === undefined ? "no address" : createAdapter("", settings).address;
}

function checkAddress(
  planned: PlannedDevice,
  device: DevicePolicy | undefined,
  { target, jumpHost }: ApplyOptions,
): Diagnostic[] {
  const refusal = (message: string, hint: string): Diagnostic[] => [
    { severity: "error", code: "PLAN_FOREIGN", device: planned.name, message, hint, position: device?.locate([]) },
  ];
  if (!device) return refusal("The plan file has this device, and the policy does not.", "Plan again.");
  const allowed = [{}, { target }, { jumpHost }, { target, jumpHost }].map((flags) =>
    describeAddress(settingsOf(device, flags)),
  );
  const named = describeAddress(planned.settings);
  if (allowed.includes(named)) return [];
  return refusal(
    `The plan file names ${quote(named)} for this device, and the policy names ${quote(describeAddress(device.settings))}.`,
    "Plan again. If you made the plan with --target or --jump-host, pass the same here.",
  );
}

class PlanUnderPolicy {
  readonly diagnostics: Diagnostic[] = [];

  /** With `isStrict`, the file may only confirm what the policy and the options ask for. */
  constructor(
    private readonly file: string,
    private readonly options: ApplyOptions,
    private readonly isStrict: boolean,
  ) {}

  /** The policy's device, always with the policy's settings. */
  device(device: DevicePolicy, planned: PlannedDevice): DevicePolicy {
    const hasChanged = JSON.stringify(declarationsOf(device)) !== JSON.stringify(planned.declarations);
    if (!this.isStrict) {
      if (!hasChanged) return { ...device, prune: planned.prune };
      const message = "The policy has changed since the plan was made. The plan is what runs.";
      const hint = "Plan again to apply the rest.";
      this.diagnostics.push({ severity: "warning", code: "POLICY_CHANGED", device: device.name, message, hint });
      return { ...device, prune: planned.prune, declarations: declarationsIn(planned, this.file) };
    }
    const prune = device.prune || this.options.prune === true;
    if (hasChanged)
      this.refuse("The plan file has other QoS for this device than the policy has.", "Plan again.", device);
    if (planned.prune && !prune)
      this.refuse("The plan file prunes, and the policy does not.", "Plan again, or pass --prune here too.", device);
    return { ...device, prune };
  }

  checkSkipping({ skipUnreadable }: PlanFile): void {
    if (this.isStrict && skipUnreadable === true && !this.options.skipUnreadable)
      this.refuse("The plan file skips what cannot be read.", "Plan again, or pass --skip-unreadable here too.");
  }

  /** A customer who moves could else be taken off one router, and never reach the other. */
  leaveOut({ name, locate }: DevicePolicy): void {
    const isRefused = this.isStrict && !this.options.skipUnreachable;
    this.diagnostics.push({
      severity: isRefused ? "error" : "warning",
      code: "PLAN_INCOMPLETE",
      device: name,
      message: "The plan file leaves out this device.",
      hint: isRefused
        ? "Plan again, or pass the --device, --label or --skip-unreachable that the plan was made with."
        : "Plan and apply again to bring it up to date.",
      position: locate([]),
    });
  }

  private refuse(message: string, hint: string, device?: DevicePolicy): void {
    const position = device?.locate([]) ?? { file: this.file };
    this.diagnostics.push({ severity: "error", code: "POLICY_CHANGED", device: device?.name, message, hint, position });
  }
}

/** The part of the policy that the plan file is for. An error among its diagnostics stops `apply` before any login. */
export function underPolicy(plan: PlanFile, file: string, policy: Policy, options: ApplyOptions): Policy {
  const chosen = selectDevices(policy, options);
  // Its own errors say more than how it differs from the file.
  if (isMalformed(chosen)) return partOf(policy, policy.devices);

  const byName = new Map(policy.devices.map((device) => [device.name, device]));
  const foreign = plan.devices.flatMap((planned) => checkAddress(planned, byName.get(planned.name), options));
  const check = new PlanUnderPolicy(
    file,
    options,
    policy.state !== undefined || policy.devices.some(({ guards }) => guards),
  );
  check.checkSkipping(plan);
  const plans = new Map(plan.devices.map((planned) => [planned.name, planned]));
  const isChosen = new Set(chosen.devices);
  const devices = policy.devices.flatMap((device) => {
    const planned = plans.get(device.name);
    if (!planned && isChosen.has(device)) check.leaveOut(device);
    if (!planned) return [];
    return isChosen.has(device) ? check.device(device, planned) : device;
  });
  return { ...partOf(policy, devices), diagnostics: [...foreign, ...check.diagnostics] };
}
