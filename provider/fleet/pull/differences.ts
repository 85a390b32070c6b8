import { closure } from "../../../schema/values/collections.js";
import { isPart, isSameObject, type QosObject, referencesOf } from "../../model/object-kind.js";
import { isSatisfied, QosConfig } from "../../model/qos-config.js";
import { unreadLineOf } from "../../model/router.js";
import { isOurs, keysIn, type LastApplied } from "../../review/last-applied.js";
import type { PlannedRouter } from "../planned-router.js";

/**
 * - `pull`: the router's version belongs in the policy.
 * - `pending`: the policy's version is still to be applied.
 * - `conflict`: both have changed.
 * - `missing`: without a state, it is not known whether the object was removed or never applied.
 * - `interrupted`, `unreadable`: what the router has is not known to be meant, or not known at all.
 */
export type Verdict = "pull" | "pending" | "conflict" | "missing" | "interrupted" | "unreadable";

export interface Differences {
  readonly verdicts: ReadonlyMap<string, Verdict>;
  /** Others' QoS. */
  readonly unmanaged: readonly QosObject[];
}

type Judge = (key: string) => Verdict;

/** These objects, and their parts however deep. */
export const withParts = (objects: Iterable<QosObject>, qos: QosConfig): QosObject[] => [
  ...closure(objects, (object) => qos.pick(referencesOf(object)).filter(isPart)),
];

export const configOf = (objects: readonly QosObject[]): QosConfig =>
  new QosConfig(new Map(objects.map((object) => [object.key, object])));

function judgeWithState(
  { start: { base }, handChanges }: PlannedRouter,
  declared: QosConfig,
  last: LastApplied,
): Judge {
  const changed = new Set(handChanges.flatMap(({ key, applied, found }) => (isSameObject(applied, found) ? [] : key)));
  return (key) => {
    const wanted = declared.objects.get(key);
    if (!wanted && !isOurs(last, key)) return "pull";
    if (!changed.has(key)) return "pending";
    return wanted && isSatisfied(wanted, last.qos, base.hardware) ? "pull" : "conflict";
  };
}

function judgeWithoutState({ start: { base } }: PlannedRouter, declared: QosConfig): Judge {
  const isMissing = ({ key, kind, value }: QosObject): boolean =>
    !base.qos.objects.has(key) && !kind.isDefault?.(value);
  // What refers to a missing object is part of the same change.
  const needsOf = (key: string): QosObject[] => [
    ...closure(declared.pick([key]), (each) => declared.pick(referencesOf(each))),
  ];
  return (key) => (needsOf(key).some(isMissing) ? "missing" : "pull");
}

/** Decides for each object of ours in which the router and the policy differ. Their order is judged later. */
export function differencesOf(planned: PlannedRouter, takesOthers: boolean): Differences {
  const { start, review, lastApplied, conflicts } = planned;
  const { qos, hardware } = start.base;
  const declared = configOf(review.declared);
  const applied = new Set(lastApplied ? keysIn(lastApplied) : []);
  const isKnown = ({ key }: QosObject): boolean => declared.objects.has(key) || applied.has(key);
  const bindsOurs = (object: QosObject): boolean =>
    object.kind.isBinding === true && referencesOf(object).some((key) => declared.objects.has(key));
  // Without a state, an entry manages every place where it is bound. With one, a further place is someone else's.
  const takesBindings = takesOthers || !lastApplied;
  const own = [...qos.objects.values()].filter((object) => isKnown(object) || (takesBindings && bindsOurs(object)));
  const undeclared = own.filter(({ key }) => !declared.objects.has(key));
  const differing = [...review.declared.filter((object) => !isSatisfied(object, qos, hardware)), ...undeclared];

  const interrupted = new Set(start.recovery?.keys);
  const unreadable = new Set(conflicts.flatMap(({ keys }) => keys));
  const judge = lastApplied ? judgeWithState(planned, declared, lastApplied) : judgeWithoutState(planned, declared);
  const verdictOn = (key: string): Verdict => {
    if (interrupted.has(key)) return "interrupted";
    const verdict = judge(key);
    return verdict !== "pending" && (unreadable.has(key) || unreadLineOf(start.base, key)) ? "unreadable" : verdict;
  };
  // A new part comes with what refers to it.
  const ours = new Set([...withParts(own, qos).map(({ key }) => key), ...interrupted]);
  return {
    verdicts: new Map(differing.map(({ key }) => [key, verdictOn(key)])),
    unmanaged: [...qos.objects.values()].filter(({ key }) => !ours.has(key)),
  };
}
