import { closure } from "../../../schema/values/collections.js";
import { isPart, type QosObject, referencesOf } from "../../model/object-kind.js";
import { isSatisfied, QosConfig } from "../../model/qos-config.js";
import { unreadLineOf } from "../../model/router.js";
import type { LastApplied } from "../../review/last-applied.js";
import { holdings } from "../../review/ownership.js";
import type { PlannedRouter } from "../planned-router.js";
import { isSameObject } from "./goal.js";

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

const keysOf = ({ qos, defaults }: LastApplied): string[] => [...qos.objects.keys(), ...defaults];

/** These objects, and their parts however deep. */
export const withParts = (objects: Iterable<QosObject>, qos: QosConfig): QosObject[] => [
  ...closure(objects, (object) => qos.pick(referencesOf(object)).filter(isPart)),
];

export const configOf = (objects: readonly QosObject[]): QosConfig =>
  new QosConfig(new Map(objects.map((object) => [object.key, object])));

function judgeWithState({ start: { base }, handChanges }: PlannedRouter, declared: QosConfig, last: LastApplied): Judge {
  const changed = new Set(handChanges.flatMap(({ key, applied, found }) => (isSameObject(applied, found) ? [] : key)));
  const ours = new Set(keysOf(last));
  return (key) => {
    const [wanted, found] = [declared.objects.get(key), base.qos.objects.get(key)];
    // A binding is ours if what it binds is.
    if (!wanted && !ours.has(key)) return found && referencesOf(found).some((to) => ours.has(to)) ? "pull" : "pending";
    if (!changed.has(key)) return "pending";
    return wanted && isSatisfied(wanted, last.qos, base.hardware) ? "pull" : "conflict";
  };
}

function judgeWithoutState({ start: { base } }: PlannedRouter, declared: QosConfig): Judge {
  const isMissing = ({ key, kind, value }: QosObject): boolean => !base.qos.objects.has(key) && !kind.isDefault?.(value);
  // What refers to a missing object is part of the same change.
  const needsOf = (key: string): QosObject[] => [...closure(declared.pick([key]), (each) => declared.pick(referencesOf(each)))];
  return (key) => (needsOf(key).some(isMissing) ? "missing" : "pull");
}

/** Decides for each object of ours in which the router and the policy differ. Their order is judged later. */
export function differencesOf(planned: PlannedRouter): Differences {
  const { start, review, lastApplied, conflicts } = planned;
  const { qos, hardware } = start.base;
  const declared = configOf(review.declared);
  const applied = new Set(lastApplied ? keysOf(lastApplied) : []);
  const held = holdings(qos, new Set([...declared.objects.keys(), ...applied]));
  const isBoundByUs = (object: QosObject): boolean => referencesOf(object).some((key) => declared.objects.has(key));
  // A new part comes with what refers to it.
  const undeclared = held.filter(
    (object) => !declared.objects.has(object.key) && (applied.has(object.key) || (!isPart(object) && isBoundByUs(object))),
  );
  const differing = [...review.declared.filter((object) => !isSatisfied(object, qos, hardware)), ...undeclared];

  const interrupted = new Set(start.recovery?.keys);
  const unreadable = new Set(conflicts.flatMap(({ keys }) => keys));
  const judge = lastApplied ? judgeWithState(planned, declared, lastApplied) : judgeWithoutState(planned, declared);
  const verdictOn = (key: string): Verdict => {
    if (interrupted.has(key)) return "interrupted";
    const verdict = judge(key);
    return verdict !== "pending" && (unreadable.has(key) || unreadLineOf(start.base, key)) ? "unreadable" : verdict;
  };
  const ours = new Set([...held.map(({ key }) => key), ...declared.objects.keys(), ...interrupted]);
  return {
    verdicts: new Map(differing.map(({ key }) => [key, verdictOn(key)])),
    unmanaged: [...qos.objects.values()].filter(({ key }) => !ours.has(key)),
  };
}
