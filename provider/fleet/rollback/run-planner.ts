import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import { holdingsIn } from "../../review/last-applied.js";
import { changedKeys, reviewReversal } from "../../review/reversal.js";
import type { RollbackOptions } from "../api/history.js";
import { type Planner, planReview } from "../planned-router.js";
import type { DeviceRecord, RunRecord } from "../state/records.js";
import { fromStored, qosFrom } from "../state/stored-applied.js";
import type { Store } from "../state/stores/store.js";
import { restoring, withDiagnostics } from "./restoring.js";

export interface RunToTakeBack {
  readonly store: Store;
  /** By the name that each device has now. */
  readonly records: ReadonlyMap<string, DeviceRecord>;
  /** The runs since, the newest first. */
  readonly later: readonly RunRecord[];
}

function wayOut({ message }: Diagnostic, device: DevicePolicy, later: readonly RunRecord[]): string {
  const isCulprit = ({ name, status, objects }: DeviceRecord): boolean =>
    name === device.name &&
    status === "applied" &&
    objects.some(({ key, action }) => action !== "adopt" && message.includes(` ${key} `));
  const culprit = later.find(({ devices }) => devices.some(isCulprit));
  const otherWay = "or leave this router out with --device, or change the policy and apply it.";
  return culprit
    ? `Run ${culprit.id} by ${culprit.user} did that. Take it back first, ${otherWay}`
    : `No later run did that. Undo it on the router, ${otherWay}`;
}

/** Plans each router back to what it had before the run. */
export function runPlanner({ store, records, later }: RunToTakeBack, { skipUnreadable }: RollbackOptions): Planner {
  return (device, start, lastApplied) => {
    const { before = [], after = [], appliedBefore } = records.get(device.name) ?? {};
    const { hardware } = start.running;
    const difference = { before: qosFrom(before, hardware, store), after: qosFrom(after, hardware, store) };
    const review = reviewReversal(start.base, difference);
    const holdings = appliedBefore ? holdingsIn(fromStored(appliedBefore, hardware, store)) : [];
    // What is in the way is an error already. What is as the run left it was not changed by hand.
    const planned = { ...planReview({ device, start, lastApplied }, review, skipUnreadable), handChanges: [] };
    const explained = review.diagnostics.map((found) => ({
      ...found,
      device: device.name,
      hint: wayOut(found, device, later),
    }));
    return withDiagnostics(restoring(planned, changedKeys(difference), holdings), explained);
  };
}
