import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { firstFew } from "../../../schema/values/collections.js";
import { isSameObject } from "../../model/object-kind.js";
import type { QosConfig } from "../../model/qos-config.js";
import { describeObject } from "../../plan/plan.js";
import { isOurs, type LastApplied } from "../../review/last-applied.js";
import { diagnosticFor } from "../../review/ownership.js";
import type { Review } from "../../review/review.js";

const MOST_NAMED = 5;

/** Tells of the router's objects that become ours, since deleting their entries will then remove them. */
export function newOwnership(
  running: QosConfig,
  lastApplied: LastApplied,
  { declared, desired }: Review,
): Diagnostic[] {
  const claimed = declared.filter(({ key }) => running.objects.has(key) && !isOurs(lastApplied, key));
  const stays = ({ key }: { key: string }): boolean => isSameObject(running.objects.get(key), desired.objects.get(key));
  const takenOver = claimed
    .filter((object) => !stays(object))
    .map((object) => {
      const message = `The plan overwrites the ${object.key}, which netiron has no record of applying: ${describeObject(running.objects.get(object.key))}.`;
      const hint =
        "Check that it is not another team's. Deleting the entry later removes it. Only a rollback brings the old one back.";
      return diagnosticFor(object, "warning", "NOT_OURS", message, hint);
    });
  const adopted = claimed.filter(stays).map(({ key }) => key);
  if (adopted.length === 0) return takenOver;
  const message = `The router has these already, and apply records them as ours: ${firstFew(adopted, MOST_NAMED)}.`;
  return [...takenOver, { severity: "info", code: "ADOPTED", message }];
}
