import { closure } from "../../../schema/values/collections.js";
import { bumKind, policerKind, policing } from "../../features/policing/index.js";
import type { RouterState } from "../../model/router.js";
import { describeExcess } from "../trace/index.js";
import { type Buckets, bucketsOf, bumMeter } from "../trace/policers.js";
import { changedObjects, type Effect, type Transition } from "./effect.js";
import { move, withService } from "./wording.js";

function meterAt(router: RouterState, key: string): Buckets | undefined {
  const [policer, bum] = [router.qos.get(policerKind, key), router.qos.get(bumKind, key)];
  return policer ? bucketsOf(router, policer) : bum && bumMeter(router, bum);
}

/**
 * Covers the policers that exist before and after, even if only their policy map changes. Steps describe the others.
 */
export function policerEffects(transition: Transition): Effect[] {
  const { before, after } = transition;
  const reached = closure(changedObjects(transition, [policing]), ({ key }) => after.qos.referrers(key));
  return [...new Set([...reached].map(({ key }) => key))].flatMap((key) => {
    const [old, next] = [meterAt(before, key), meterAt(after, key)];
    if (!old || !next) return [];
    const committed = old.eirBps + next.eirBps > 0 ? move("committed", old.cirBps, next.cirBps) : [];
    const moves = [...committed, ...move("peak", old.cirBps + old.eirBps, next.cirBps + next.eirBps)];
    const subject = withService(`The ${key}`, transition.serviceOf(key));
    const effects: Effect[] = [];
    if (moves.length > 0) effects.push({ kind: "rate", message: `${subject}: ${moves.join(", ")}` });
    if (next.eirBps === 0) return effects;
    const [oldMarks, marks] = [describeExcess(old) || "no marks", describeExcess(next) || "no marks"];
    if (oldMarks !== marks)
      effects.push({ kind: "mark", message: `${subject}: excess gets ${marks}, in place of ${oldMarks}` });
    return effects;
  });
}
