import { isDeepStrictEqual } from "node:util";
import writeFileAtomic from "write-file-atomic";
import { fingerprintOf, routerMoved } from "../plan/fingerprint.js";
import { asDevicePolicy, PLAN_VERSION, type PlanFile, type PlannedDevice, readPlanFile } from "./plan-file.js";
import { isReordering } from "../plan/reordering.js";
import { type Diagnostic, isError, messageOf, NetironError } from "../../schema/diagnostics/diagnostics.js";
import { type DevicePolicy, loadPolicy, type Policy } from "../../schema/policy/load-policy.js";
import type { DevicePlan, Fleet, FleetOptions } from "./survey.js";

const declarationsOf = ({ declarations }: DevicePolicy): PlannedDevice["declarations"] =>
  declarations.map(({ type, name, spec }) => ({ type, name, spec }));

export function writePlanFile(
  file: string,
  plans: readonly DevicePlan[],
  fleet: Fleet,
  { prune = false, skipUnreadable }: FleetOptions,
): void {
  const devices = plans.map(({ device, start: { running }, facts }): PlannedDevice => ({
    name: device.name,
    labels: device.labels,
    // Accepting an unknown host key is a decision for one run.
    settings: { ...fleet.settingsOf(device), acceptNewHostKey: device.settings.acceptNewHostKey },
    prune: prune || device.prune,
    hostname: running.hostname,
    fingerprint: fingerprintOf(running),
    dialectFingerprint: running.dialect.fingerprint,
    commands: facts.commands,
    undo: facts.undo,
    declarations: declarationsOf(device),
  }));
  const content: PlanFile = { version: PLAN_VERSION, createdAt: new Date().toISOString(), skipUnreadable, devices };
  try {
    writeFileAtomic.sync(file, `${JSON.stringify(content, null, 2)}\n`);
  } catch (error) {
    throw new NetironError("FILE_UNWRITABLE", `Cannot write the plan (${messageOf(error)}).`, "Check the path.", {
      file,
    });
  }
}

/** A plan file, as the policy to apply and as what each device's fresh plan must equal. */
export class SavedPlan {
  readonly policy: Policy;
  readonly skipsUnreadable: boolean;
  private readonly planned: ReadonlyMap<string, PlannedDevice>;

  /** The policy at `path` is only compared with the plan's. */
  constructor(
    private readonly file: string,
    path: string | undefined,
  ) {
    const { devices, skipUnreadable } = readPlanFile(file);
    this.skipsUnreadable = skipUnreadable === true;
    this.planned = new Map(devices.map((device) => [device.name, device]));
    const diagnostics = path === undefined ? [] : this.compareWith(loadPolicy([path]));
    this.policy = { devices: devices.map((device) => asDevicePolicy(device, file)), unusedProfiles: [], diagnostics };
  }

  /** Throws unless this is the plan that was reviewed. */
  check({ device, start: { running }, steps, facts }: DevicePlan): Diagnostic[] {
    const planned = this.planned.get(device.name);
    if (planned?.hostname !== undefined && planned.hostname !== running.hostname) throw routerMoved("host name");
    if (planned?.dialectFingerprint !== running.dialect.fingerprint) {
      const message = "The plan was made with another dialect than this run has.";
      throw new NetironError("PLAN_MISMATCH", message, "Restore that dialect, or plan again.", { file: this.file });
    }
    if (planned?.fingerprint !== fingerprintOf(running)) throw routerMoved();
    if (isDeepStrictEqual(planned.commands, facts.commands)) return [];
    if (running.dialect.isPlain && isReordering(planned.commands, steps, running.qos)) {
      const message =
        "The plan file has the same changes in another order, as an earlier release lists them. They are sent in the order of this one.";
      return [{ severity: "warning", code: "PLAN_REORDERED", message, hint: "Plan again to review that order." }];
    }
    const message = "The plan's commands are not those that its declarations give on this router.";
    const hint =
      "The file was edited, or the router's modules, LAGs or journal have changed, or another release wrote it. Plan again.";
    throw new NetironError("PLAN_MISMATCH", message, hint, { file: this.file });
  }

  private compareWith({ devices, diagnostics }: Policy): Diagnostic[] {
    if (diagnostics.some(isError)) return [...diagnostics];
    const current = new Map(devices.map((device) => [device.name, JSON.stringify(declarationsOf(device))]));
    return [...this.planned.values()]
      .filter(({ name, declarations }) => current.get(name) !== JSON.stringify(declarations))
      .map(({ name }) => ({
        severity: "warning",
        code: "POLICY_CHANGED",
        device: name,
        message: "The policy has changed since the plan was made. The plan is what runs.",
        hint: "Plan again to apply the rest.",
      }));
  }
}
