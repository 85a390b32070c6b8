import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";
import type { Start } from "../device/transaction/recovery.js";
import { isSameObject } from "../model/object-kind.js";
import type { QosConfig } from "../model/qos-config.js";
import { hiddenObjects } from "../plan/skip-unreadable.js";
import { afterApplying, holdingsIn, type LastApplied, lastAppliedOf } from "../review/last-applied.js";
import { reviewDevice } from "../review/review-policy.js";
import type { ApplyOptions } from "./api/options.js";
import { declaredIn, type Planner, planReview } from "./planned-router.js";
import { newOwnership } from "./state/new-ownership.js";

const staysHidden = (key: string, line: string): Diagnostic => ({
  severity: "warning",
  code: "UNREADABLE_OBJECT",
  message: `The ${key} is no longer in the policy. It is not removed, since the router prints it in a way that cannot be read: "${line}".`,
  hint: "Describe the line in a dialect, or remove it by hand.",
});

/** What an interrupted run has made is ours if it stays, as a leaving customer does after a move's first part. */
function withHalfMade(lastApplied: LastApplied, { base, recovery }: Start, held: QosConfig): LastApplied {
  const made = held
    .pick(recovery?.keys ?? [])
    .filter((object) => !isSameObject(base.qos.objects.get(object.key), object))
    .map((object) => ({ key: object.key, object, entry: lastApplied.entries.get(object.key) }));
  return made.length > 0 ? lastAppliedOf([...holdingsIn(lastApplied), ...made], held) : lastApplied;
}

/** Plans a router towards its policy. */
export function policyPlanner({ prune, skipUnreadable }: Pick<ApplyOptions, "prune" | "skipUnreadable">): Planner {
  return (device, start, lastApplied) => {
    const review = reviewDevice(device, start.base, prune, lastApplied?.qos.keys);
    const planned = planReview({ device, start, lastApplied }, review, skipUnreadable);
    if (!lastApplied || review.diagnostics.some(isError)) return planned;
    const skipped = new Set(planned.skipped);
    const declared = review.declared.filter(({ key }) => !skipped.has(key));
    const hidden = hiddenObjects(start.running, lastApplied.qos);
    const isDeclared = declaredIn(planned);
    const ceased = [...hidden].filter(([key]) => !isDeclared(key)).map(([key, line]) => staysHidden(key, line));
    return {
      ...planned,
      review: {
        ...planned.review,
        diagnostics: [...review.diagnostics, ...ceased, ...newOwnership(start.base.qos, lastApplied, planned.review)],
      },
      ownsAfter: (held) =>
        afterApplying(withHalfMade(lastApplied, start, held), declared, held, new Set(hidden.keys())),
    };
  };
}
