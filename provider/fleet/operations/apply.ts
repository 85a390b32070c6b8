import { isDeepStrictEqual } from "node:util";
import { isError, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../../schema/policy/load-policy.js";
import { type Call, runCall } from "../api/call.js";
import { applyOptions } from "../api/check-options.js";
import type { ApplyOptions } from "../api/options.js";
import { policyFrom } from "../api/policy-source.js";
import type { ApplyResult, DevicePlan, PlanResult, PolicySource, SavedPlan } from "../api/results.js";
import { Application } from "../application.js";
import { applyResult, type Progress } from "../apply-result.js";
import { withConnections } from "../connections.js";
import { type ReviewedPlan, reviewedPlans } from "../reviewed-plan.js";

async function applyPolicy(
  policy: Policy,
  options: ApplyOptions,
  call: Call,
  reviewed?: ReviewedPlan,
): Promise<ApplyResult> {
  const progress = await withConnections(options, call, (connections) =>
    new Application(connections, options, call, { reviewed }).run(policy),
  ).catch((error: unknown): Progress => {
    // The plan has already told what each router needs, so an abort while they are read again has a result.
    if (!(error instanceof NetironError && error.code === "INTERRUPTED" && reviewed?.made)) throw error;
    call.report([error.diagnostic]);
    return { plans: reviewed.made.plans, failed: [] };
  });
  return applyResult(progress, options, call);
}

/** As the command, which writes no plan file then. */
function refuseFailedPlan({ ok, diagnostics }: PlanResult, call: Call): void {
  if (ok) return;
  call.report(diagnostics.filter(isError));
  const hint =
    "Fix the errors, and plan again. To go on without routers that cannot be read, plan with skipUnreachable.";
  throw new NetironError("PLAN_HAS_ERRORS", "The plan has errors or no router, so nothing was sent.", hint);
}

/** What runs is the engine's own copy. So an edit, such as a filter on `devices`, would be passed over in silence. */
function refuseEditedPlan({ devices }: PlanResult | SavedPlan, reviewed: ReviewedPlan): void {
  const essence = ({ name, commands }: Pick<DevicePlan, "name" | "commands">): unknown => [name, commands];
  if (isDeepStrictEqual(devices.map(essence), [...reviewed.devices.values()].map(essence))) return;
  const hint = "Pass it as it was returned. To change only some of its routers, name them in the option devices.";
  throw new NetironError("PLAN_MISMATCH", "The plan was edited after it was made, so nothing was sent.", hint);
}

export function apply(source: PlanResult | SavedPlan | PolicySource, options: ApplyOptions): Promise<ApplyResult> {
  return runCall(options, applyOptions, (call) => {
    const reviewed = reviewedPlans.get(source as object)?.(options);
    if (!reviewed) return applyPolicy(policyFrom(source), options, call);
    refuseEditedPlan(source as PlanResult | SavedPlan, reviewed);
    if (reviewed.made) refuseFailedPlan(reviewed.made.result, call);
    if (reviewed.made && options.prune !== undefined && options.prune !== reviewed.made.prunes)
      throw new NetironError("CONFLICTING_KEYS", "prune is decided by the plan.", "Pass it to plan, and not to apply.");
    // A plan says for itself whether it prunes, and what it skips.
    const skipUnreadable = reviewed.skipUnreadable === true || options.skipUnreadable;
    const effective = { ...reviewed.made?.connection, ...options, prune: false, skipUnreadable };
    return applyPolicy(reviewed.policy, effective, call, reviewed);
  });
}
