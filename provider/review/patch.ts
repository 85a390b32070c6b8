import { type QosObject, sequenceOf } from "../model/object-kind.js";
import { isSatisfied, QosConfig } from "../model/qos-config.js";
import { groupBy } from "../../schema/values/collections.js";
import type { RouterState } from "../model/router.js";

export interface Patch {
  readonly put: readonly QosObject[];
  readonly remove: Iterable<string>;
  /** Where an object belongs in its sequence. Those without a rank stay where they are. */
  readonly rankOf: (key: string) => number | undefined;
  /** Replaces a running value even if it is within the tolerance. */
  readonly exactly?: boolean;
}

function arrange(members: readonly QosObject[], running: QosConfig, rankOf: Patch["rankOf"]): QosObject[] {
  const rank = ({ key }: QosObject): number => rankOf(key) ?? Infinity;
  const isRanked = ({ key }: QosObject): boolean => rankOf(key) !== undefined;
  const byRank = (objects: QosObject[]): QosObject[] => objects.sort((left, right) => rank(left) - rank(right));

  const present = members.filter(({ key }) => running.objects.has(key));
  // Reversed, since taking from the end of an array is cheap.
  const ranked = byRank(present.filter(isRanked)).reverse();
  const added = byRank(members.filter(({ key }) => !running.objects.has(key))).reverse();
  const arranged: QosObject[] = [];
  for (const place of present) {
    const object = isRanked(place) ? (ranked.pop() ?? place) : place;
    while (isRanked(object) && rank(added.at(-1) ?? object) < rank(object)) arranged.push(...added.splice(-1));
    arranged.push(object);
  }
  return [...arranged, ...added.reverse()];
}

/** Keeps a running value that is within the tolerance of the declared one, so the planner can compare exactly. */
export function applyPatch({ qos, hardware }: RouterState, { put, remove, rankOf, exactly }: Patch): QosConfig {
  const objects = new Map(qos.objects);
  for (const key of remove) objects.delete(key);
  for (const object of put) {
    if (!exactly && isSatisfied(object, qos, hardware)) continue;
    if (object.kind.isDefault?.(object.value)) objects.delete(object.key);
    else objects.set(object.key, object);
  }

  const touched = groupBy(put, sequenceOf);
  if (touched.size === 0) return new QosConfig(objects);
  for (const [sequence, members] of groupBy(objects.values(), sequenceOf)) {
    if (!touched.has(sequence)) continue;
    for (const object of arrange(members, qos, rankOf)) {
      objects.delete(object.key);
      objects.set(object.key, object);
    }
  }
  return new QosConfig(objects);
}

/** The patch that makes the objects with these keys what they are in `model`, order included, and leaves the rest. */
export function patchTowards(model: QosConfig, keys: readonly string[]): Patch {
  const ranks = new Map([...model.objects.keys()].map((key, rank) => [key, rank]));
  return {
    put: keys.flatMap((key) => model.objects.get(key) ?? []),
    remove: keys.filter((key) => !model.objects.has(key)),
    rankOf: (key) => ranks.get(key),
  };
}
