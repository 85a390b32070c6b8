import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";
import { closure } from "../../schema/values/collections.js";
import { isSameObject, type QosObject, referencesOf, sequenceOf } from "../model/object-kind.js";
import { isSatisfied, QosConfig } from "../model/qos-config.js";
import type { RouterState } from "../model/router.js";
import { describeObject } from "../plan/plan.js";
import { reorderedKeys } from "./last-applied.js";
import { applyPatch, patchTowards } from "./patch.js";
import type { Review } from "./review.js";
import { checkChange, checkObject } from "./rules.js";

/** The objects that a change touched, with the other members of their ordered lists, which tell their places. */
export interface Difference {
  readonly before: QosConfig;
  readonly after: QosConfig;
}

export function differenceOf(before: QosConfig, after: QosConfig, touched: readonly string[]): Difference {
  // What referred to an object before it was there does not keep it from going again.
  const idle = touched.filter((key) => !before.objects.has(key)).flatMap((key) => before.referrers(key));
  const keys = new Set([...touched, ...idle.map(({ key }) => key)]);
  const lists = new Set([...before.pick(keys), ...after.pick(keys)].flatMap((object) => sequenceOf(object) ?? []));
  // A member that someone else changed meanwhile is no part of this change.
  const isBystander = (object: QosObject): boolean =>
    lists.has(sequenceOf(object) ?? "") && isSameObject(before.objects.get(object.key), after.objects.get(object.key));
  const belongs = (object: QosObject): boolean => keys.has(object.key) || isBystander(object);
  const partOf = (qos: QosConfig): QosConfig =>
    new QosConfig(new Map([...qos.objects].filter(([, each]) => belongs(each))));
  return { before: partOf(before), after: partOf(after) };
}

/** The keys of what was added, changed or removed. */
export function changedKeys({ before, after }: Difference): string[] {
  const keys = new Set([...before.keys, ...after.keys]);
  return [...keys].filter((key) => !isSameObject(before.objects.get(key), after.objects.get(key)));
}

const inTheWay = (message: string): Diagnostic => ({ severity: "error", code: "LATER_CHANGE", message });

/** `model` has `keys` as they once were. What the rules found wrong with them even then does not count. */
export function reviewReturn(
  router: RouterState,
  model: QosConfig,
  keys: readonly string[],
  desired: QosConfig,
): Review {
  const restored = model.pick(keys);
  const needed = closure(restored, (object) => desired.pick(referencesOf(object)));
  const then = {
    ...router,
    qos: new QosConfig(new Map([...desired.only([...needed].map(({ key }) => key)).objects, ...model.objects])),
  };
  const after = { ...router, qos: desired };
  const ofRules = restored.flatMap((object) => {
    const errors = checkChange(object, router, after).filter(isError);
    const old = errors.length > 0 ? checkObject(object, then).filter(({ code }) => code !== "UNDEFINED_REFERENCE") : [];
    return errors
      .filter(({ message }) => !old.some((known) => known.message === message))
      .map(({ message }) => inTheWay(`The ${object.key} cannot come back. ${message}`));
  });

  const referrersOf = ({ key }: Pick<QosObject, "key">): readonly QosObject[] => desired.referrers(key);
  const above = [...closure(restored.flatMap(referrersOf), referrersOf)].filter(({ key }) => !model.objects.has(key));
  const ofUsers = above.flatMap((user) =>
    checkChange(user, router, after)
      .filter(isError)
      .map(({ message }) => inTheWay(`Going back would break the ${user.key}. ${message}`)),
  );
  const wasUsed = (user: QosObject, key: string): boolean => model.referrers(key).some((old) => old.key === user.key);
  const ofRemoved = keys
    .filter((key) => router.qos.objects.has(key) && !desired.objects.has(key))
    .flatMap((key) =>
      desired
        .referrers(key)
        .filter((user) => !wasUsed(user, key))
        .map((user) => inTheWay(`The ${key} cannot be removed, since the ${user.key} needs it.`)),
    );
  return {
    desired,
    declared: restored,
    unmanaged: [],
    diagnostics: [...ofRules, ...ofUsers, ...ofRemoved],
    hasGaps: false,
  };
}

/** Takes a change back, exactly. Each of its objects must still be as the change left it, or be back already. */
export function reviewReversal(router: RouterState, difference: Difference): Review {
  const { qos, hardware } = router;
  const { before, after } = difference;
  const keys = changedKeys(difference);
  const isUntouched = (key: string): boolean => {
    const [found, left] = [qos.objects.get(key), after.objects.get(key)];
    if (isSameObject(found, left) || isSameObject(found, before.objects.get(key))) return true;
    // A run that could not record its end has only what it sent, which the router may have rounded.
    return found !== undefined && left !== undefined && isSatisfied(left, qos, hardware);
  };
  const overtaken = keys
    .filter((key) => !isUntouched(key))
    .map((key) => {
      const [found, left] = [qos, after].map(({ objects }) => describeObject(objects.get(key)));
      return inTheWay(
        `The ${key} has changed since: the run left ${String(left)}, and the router has ${String(found)}.`,
      );
    });
  const [moved] = reorderedKeys(before, qos).length > 0 ? reorderedKeys(after, qos) : [];
  if (moved !== undefined) overtaken.push(inTheWay(`The ${moved} has been moved in its list since.`));

  const patch = patchTowards(before, keys);
  const changed = new Set(keys);
  // The other members of a list keep their values, and get their old places.
  const members = qos.pick(before.keys.filter((key) => !changed.has(key)));
  const desired = applyPatch(router, { ...patch, put: [...patch.put, ...members], exactly: true });
  const review = reviewReturn(router, before, keys, desired);
  return overtaken.length > 0 ? { ...review, diagnostics: overtaken } : review;
}
