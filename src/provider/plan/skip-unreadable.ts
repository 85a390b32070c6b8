import { closure } from "../features/collections.js";
import { type QosObject, referencesOf } from "../features/object-kind.js";
import type { QosConfig } from "../features/qos-config.js";
import { applyPatch, patchTowards } from "./patch.js";
import { keysOf, plan } from "./plan.js";
import type { Review } from "./review.js";
import type { RunningConfig } from "./running-config.js";
import { type Conflict, findConflicts } from "./unreadable.js";

/** What has to stay as it is along with an object: what it needs, what needs it, and what it was to replace. */
function heldWith(key: string, running: QosConfig, desired: QosConfig): string[] {
  const [held, wanted] = [running.objects.get(key), desired.objects.get(key)];
  const isRemoved = (other: string): boolean => !desired.objects.has(other);
  if (held) return referencesOf(held).filter(isRemoved);
  if (!wanted) return [];
  const portOf = ({ kind, value }: QosObject): string | undefined => kind.port?.(value);
  const neighbours = running.objectsOf(wanted.kind).filter((other) => portOf(other) === portOf(wanted));
  return [...desired.referrers(key), ...neighbours.filter((other) => isRemoved(other.key))].map((other) => other.key);
}

/** What the review wants, with the objects that are in conflict left as the router has them. */
export function skipConflicts(
  running: RunningConfig,
  { desired: wanted, declared }: Review,
): { desired: QosConfig; conflicts: Conflict[]; skipped: string[] } {
  const conflicts = findConflicts(running, wanted, declared);
  const skipped = new Set<string>();
  let desired = wanted;
  // Holding one object back can bring up another step, as in a list of ACL policers.
  for (let found = [...conflicts]; found.length > 0;) {
    const keys = found.flatMap((conflict) => conflict.keys);
    for (const key of closure(keys, (each) => heldWith(each, running.qos, wanted))) skipped.add(key);
    desired = applyPatch({ ...running, qos: wanted }, { ...patchTowards(running.qos, [...skipped]), exactly: true });
    found = findConflicts(running, desired).filter((conflict) => conflict.keys.some((key) => !skipped.has(key)));
    conflicts.push(...found);
  }
  const differing = conflicts.length > 0 ? keysOf(plan(desired, wanted)) : [];
  const doubted = conflicts.flatMap(({ step, keys }) => (step ? [] : keys));
  return { desired, conflicts, skipped: [...new Set([...differing, ...doubted])] };
}
