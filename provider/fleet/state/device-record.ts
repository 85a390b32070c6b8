import type { QosConfig } from "../../model/qos-config.js";
import { keysOf, renderConfig } from "../../plan/plan.js";
import { holdingsIn, isOurs, keysIn, lastAppliedOf, reorderedKeys } from "../../review/last-applied.js";
import { changedKeys, differenceOf } from "../../review/reversal.js";
import type { RecordedObject } from "../api/recorded-run.js";
import { factsOf } from "../plan-facts.js";
import type { PlannedRouter } from "../planned-router.js";
import type { DeviceRecord } from "./records.js";
import { toStored } from "./stored-applied.js";

export type DeviceChange = Omit<DeviceRecord, "address" | "status" | "rolledBack" | "earlier">;

/** The keys that a transaction may change, compared with the router before any interrupted run. */
export const touchedBy = ({ steps, start }: PlannedRouter): string[] => [
  ...keysOf(steps),
  ...(start.recovery?.keys ?? []),
];

/** What a run does to a router, for the history and for a rollback. `held` is the router's QoS afterwards. */
export function describeChange(planned: PlannedRouter, held: QosConfig): DeviceChange {
  const { device, start, review, lastApplied } = planned;
  const touched = touchedBy(planned);
  const { before: from, after: to } = differenceOf(start.base.qos, held, touched);

  const changed = new Set(changedKeys({ before: from, after: to }));
  const owned = planned.ownsAfter?.(held);
  const subjects = new Map(review.declared.map(({ key, origin }) => [key, origin?.subject]));
  const object = (key: string, action: RecordedObject["action"]): RecordedObject => ({
    key,
    action,
    entry: subjects.get(key) ?? lastApplied?.entries.get(key) ?? owned?.entries.get(key),
  });
  const adopted =
    lastApplied && owned ? keysIn(owned).filter((key) => !isOurs(lastApplied, key) && !changed.has(key)) : [];
  const { commands, undo } = factsOf(planned);
  return {
    name: device.name,
    objects: [
      ...[...changed].map((key) =>
        object(key, !from.objects.has(key) ? "add" : to.objects.has(key) ? "change" : "remove"),
      ),
      ...reorderedKeys(to, from)
        .filter((key) => !changed.has(key))
        .map((key) => object(key, "reorder")),
      ...adopted.map((key) => object(key, "adopt")),
    ],
    commands,
    undo,
    before: renderConfig(from),
    after: renderConfig(to),
    appliedBefore:
      lastApplied &&
      toStored(
        lastAppliedOf(
          holdingsIn(lastApplied, (key) => changed.has(key)),
          lastApplied.qos,
        ),
      ),
  };
}
