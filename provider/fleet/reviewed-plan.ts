import { isDeepStrictEqual } from "node:util";
import { type Diagnostic, NetironError } from "../../schema/diagnostics/diagnostics.js";
import { withoutDescription } from "../../schema/policy/descriptions.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import { fingerprintOf, routerMoved } from "../plan/fingerprint.js";
import { isReordering } from "../plan/reordering.js";
import type { ApplyOptions, ConnectionOptions, PlanOptions, Selection } from "./api/options.js";
import type { FailedDevice, PlanResult } from "./api/results.js";
import { settingsOf } from "./connections.js";
import { factsOf } from "./plan-facts.js";
import type { PlannedDevice } from "./plan-file.js";
import type { PlannedRouter } from "./planned-router.js";
import { selectDevices } from "./selection.js";

/** A plan that someone has seen. `apply` plans its policy again, and goes on only where the two come out the same. */
export interface ReviewedPlan {
  readonly policy: Policy;
  readonly devices: ReadonlyMap<string, PlannedDevice>;
  readonly skipUnreadable?: boolean;
  /** Set for a plan that was read from a file. */
  readonly file?: string;
  /** Set for one that was made in this process. */
  readonly made?: {
    readonly result: PlanResult;
    /** With the devices that have no plan. */
    readonly chosen: Policy;
    readonly plans: readonly PlannedRouter[];
    readonly prunes: boolean;
    readonly connection: ConnectionOptions;
  };
}

/** By the object that `plan` or `loadPlan` returned. Worked out by `apply`, since most plans are only shown. */
export const reviewedPlans = new WeakMap<object, (options: ApplyOptions) => ReviewedPlan>();

export const declarationsOf = ({ declarations }: DevicePolicy): PlannedDevice["declarations"] =>
  declarations.map(({ type, name, spec }) => ({ type, name, spec: withoutDescription(spec) }));

export function toPlannedDevice(planned: PlannedRouter, options: PlanOptions): PlannedDevice {
  const { device, start } = planned;
  const { commands, undo } = factsOf(planned);
  return {
    name: device.name,
    labels: device.labels,
    // Accepting an unknown host key is a decision for one run.
    settings: { ...settingsOf(device, options), acceptNewHostKey: device.settings.acceptNewHostKey },
    prune: options.prune === true || device.prune,
    silence: device.silence,
    hostname: start.running.hostname,
    fingerprint: fingerprintOf(start.running),
    dialectFingerprint: start.running.dialect.fingerprint,
    commands,
    undo,
    declarations: declarationsOf(device),
  };
}

/** The routers that the plan went on without, as far as this call has chosen them. */
export function leftOutOf({ made }: ReviewedPlan, selection: Selection): FailedDevice[] {
  if (!made) return [];
  const names = new Set(selectDevices(made.chosen, selection).devices.map(({ name }) => name));
  return made.result.failed.filter(({ name }) => names.has(name));
}

/** Throws unless `fresh` is the plan that was reviewed. */
export function compareWithReviewed(fresh: PlannedRouter, { devices, file }: ReviewedPlan): Diagnostic[] {
  const { running } = fresh.start;
  const reviewed = devices.get(fresh.device.name);
  const position = file === undefined ? undefined : { file };
  if (reviewed?.hostname !== undefined && reviewed.hostname !== running.hostname) throw routerMoved("host name");
  if (reviewed?.dialectFingerprint !== running.dialect.fingerprint) {
    const message = "The plan was made with another dialect than this run has.";
    throw new NetironError("PLAN_MISMATCH", message, "Restore that dialect, or plan again.", position);
  }
  if (reviewed?.fingerprint !== fingerprintOf(running)) throw routerMoved();
  if (isDeepStrictEqual(reviewed.commands, factsOf(fresh).commands)) return [];
  if (running.dialect.isPlain && isReordering(reviewed.commands, fresh.steps, running.qos)) {
    const message =
      "The plan file has the same changes in another order, as an earlier release lists them. They are sent in the order of this one.";
    return [{ severity: "warning", code: "PLAN_REORDERED", message, hint: "Plan again to review that order." }];
  }
  const message = "The plan's commands are not those that this run would send.";
  const hint =
    "The file was edited, or the router's modules, LAGs or journal have changed, or another release wrote it. Plan again.";
  throw new NetironError("PLAN_MISMATCH", message, hint, position);
}
