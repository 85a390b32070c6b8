import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../../schema/policy/load-policy.js";
import type { Call } from "../api/call.js";
import { fleetOptions, guardOptions, shardOptions } from "../api/check-options.js";
import type { DriftOptions, PlanOptions } from "../api/options.js";
import { policyFrom } from "../api/policy-source.js";
import type { DriftResult, PlanResult, PolicySource } from "../api/results.js";
import { withConnections } from "../connections.js";
import { checkGuards } from "../guards.js";
import { handChangeWarnings } from "../hand-changes.js";
import { factsOf, toDevicePlan } from "../plan-facts.js";
import { isPending, type PlannedRouter } from "../planned-router.js";
import { type ReviewedPlan, reviewedPlans, toPlannedDevice } from "../reviewed-plan.js";
import { partOf, selectDevices } from "../selection.js";
import { checkServices, lossesIn, type ReadFleet } from "../services/fleet-guards.js";
import { runRecordedCall } from "../shards/recorded-call.js";
import type { ShardRecorder } from "../shards/recorder.js";
import { type Survey, survey } from "../survey.js";
import { checkUnreadable } from "../unreadable.js";

const driftOptions = [...fleetOptions, ...shardOptions, "running"] as const;

interface Comparison extends Survey {
  readonly whole: Policy;
  readonly chosen: Policy;
}

async function compare(
  source: PolicySource,
  options: PlanOptions,
  { call, recorder }: { call: Call; recorder?: ShardRecorder },
  guards: (planned: PlannedRouter) => Diagnostic[],
  ofFleet: (policy: Policy, read: ReadFleet) => Diagnostic[] = () => [],
): Promise<Comparison> {
  const policy = policyFrom(source);
  const check = (planned: PlannedRouter): Diagnostic[] => [...checkUnreadable(planned, "warning"), ...guards(planned)];
  const surveyed = await withConnections(options, call, async (connections) => {
    const read = await survey(policy, {
      options,
      connections,
      call,
      check,
      warnsOfUnreachable: options.skipUnreachable,
    });
    call.report(ofFleet(policy, { ...read, memory: connections.memory }));
    return read;
  });
  const chosen = selectDevices(policy, options);
  recorder?.cover(chosen.devices);
  recorder?.conclude(surveyed);
  return { ...surveyed, chosen, whole: policy };
}

/** A run without any plan has failed, unless it is a shard: the others may have some. */
function resultOf({ plans, failed }: Survey, call: Call, { shard }: PlanOptions): PlanResult {
  const ok = !call.hasErrors && (plans.length > 0 || shard !== undefined);
  return { ...call.result, ok, devices: plans.map(factsOf).map(toDevicePlan), failed: [...failed] };
}

function asReviewed({ plans, chosen, whole }: Comparison, result: PlanResult, options: PlanOptions): ReviewedPlan {
  const pairs = plans.map((planned) => ({ device: planned.device, stored: toPlannedDevice(planned, options) }));
  // The policy's own devices, so that a later diagnostic still points to its line.
  const devices = pairs.map(({ device, stored: { settings, prune } }) => ({ ...device, settings, prune }));
  return {
    policy: { ...partOf(whole, devices), diagnostics: [] },
    devices: new Map(pairs.map(({ stored }) => [stored.name, stored])),
    skipUnreadable: options.skipUnreadable,
    made: {
      result,
      chosen,
      plans,
      prunes: options.prune === true,
      connection: { acceptNewHostKey: options.acceptNewHostKey, log: options.log },
    },
  };
}

async function writeOut(file: string, { plans, chosen }: Comparison, options: PlanOptions, call: Call): Promise<void> {
  const { writePlanFile } = await import("../plan-file.js");
  const devices = plans.map((planned) => toPlannedDevice(planned, options));
  try {
    writePlanFile(file, devices, chosen, options.skipUnreadable);
  } catch (error) {
    // The plan itself is still worth showing.
    if (!(error instanceof NetironError)) throw error;
    call.report([error.diagnostic]);
  }
}

export function plan(source: PolicySource, options: PlanOptions): Promise<PlanResult> {
  return runRecordedCall("plan", options, [...driftOptions, ...guardOptions, "out"], async (call, recorder) => {
    if (options.out !== undefined && options.shard)
      throw new NetironError("CONFLICTING_KEYS", "A shard cannot write a plan file.", "Leave out shard or out.");
    const surveyed = await compare(
      source,
      options,
      { call, recorder },
      (planned) => checkGuards(planned, options, "warning"),
      (policy, read) => {
        recorder?.noteLosses(lossesIn(policy, read, options));
        return checkServices(policy, read, options, "warning");
      },
    );
    if (options.out !== undefined && !call.hasErrors && surveyed.plans.length > 0)
      await writeOut(options.out, surveyed, options, call);
    const result = resultOf(surveyed, call, options);
    reviewedPlans.set(result, () => asReviewed(surveyed, resultOf(surveyed, call, options), options));
    return result;
  });
}

export function drift(source: PolicySource, options: DriftOptions): Promise<DriftResult> {
  return runRecordedCall("drift", options, driftOptions, async (call, recorder) => {
    const surveyed = await compare(source, options, { call, recorder }, handChangeWarnings);
    const drifted = surveyed.plans.filter(isPending).map(({ device }) => device.name);
    return { ...resultOf(surveyed, call, options), drifted };
  });
}
