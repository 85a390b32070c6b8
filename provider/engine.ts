// `pulumi-netiron/engine`: what the `netiron` command does, as functions. docs/tasks/engine.md is its manual.
// Nothing here prints, exits or loads Pulumi. Each function loads its own code, so that a call pays for no other.
import type { FlowSpec, PacketSpec } from "../schema/resources/traffic.js";
import type { CapacityResult, SimulateResult, TestResult, TraceResult } from "./fleet/api/analysis-results.js";
import type {
  ForgetOptions,
  HistoryOptions,
  HistoryResult,
  RollbackOptions,
  StateResult,
  UnlockOptions,
} from "./fleet/api/history.js";
import type { ImportFleetOptions, ImportFleetResult } from "./fleet/api/import-fleet.js";
import { copied } from "./fleet/api/plain-data.js";
import type {
  ApplyOptions,
  CallOptions,
  CapacityOptions,
  DriftOptions,
  ImportOptions,
  LoadPlanOptions,
  PlanOptions,
  RenderOptions,
  SimulateOptions,
  TestOptions,
  TraceOptions,
  ValidateOptions,
} from "./fleet/api/options.js";
import type { PullOptions, PullResult } from "./fleet/api/pull.js";
import type {
  ApplyResult,
  DriftResult,
  ImportResult,
  PlanResult,
  Policy,
  PolicySource,
  RenderResult,
  Result,
  SavedPlan,
} from "./fleet/api/results.js";
import type { ShowOptions, ShowResult } from "./fleet/api/show.js";

export type { FlowSpec, PacketSpec };
export type * from "./fleet/api/analysis-results.js";
export { EngineError } from "./fleet/api/engine-error.js";
export type { EngineEvent } from "./fleet/api/events.js";
export type * from "./fleet/api/history.js";
export type * from "./fleet/api/import-fleet.js";
export type * from "./fleet/api/options.js";
export type * from "./fleet/api/pull.js";
export type * from "./fleet/api/recorded-run.js";
export type * from "./fleet/api/results.js";
export type * from "./fleet/api/show.js";

/**
 * Reads YAML files, and folders of them, as one policy. Mistakes in the files are in its `diagnostics`.
 *
 * @throws {EngineError} If a path cannot be read.
 */
export async function loadPolicy(paths: string | readonly string[], options: CallOptions = {}): Promise<Policy> {
  const own = copied(options);
  return (await import("./fleet/operations/load-policy.js")).loadPolicy(paths, own);
}

/**
 * Checks a policy against the hardware's limits, without a router. Of several paths, each folder is a policy, the YAML
 * files together are one, and any other file is a running configuration.
 */
export async function validate(source: PolicySource, options: ValidateOptions = {}): Promise<Result> {
  const own = copied(options);
  return (await import("./fleet/operations/validate.js")).validate(source, own);
}

/**
 * Reads the routers, and works out the commands that would make each match the policy. It changes nothing.
 *
 * @example
 * const planned = await plan(await loadPolicy(["policies"]), { devices: ["pe1"] });
 * console.log(planned.devices[0]?.commands);
 */
export async function plan(policy: PolicySource, options: PlanOptions = {}): Promise<PlanResult> {
  const own = copied(options);
  return (await import("./fleet/operations/plan.js")).plan(policy, own);
}

/** Tells which routers differ from the policy. It is `plan` without the guards. */
export async function drift(policy: PolicySource, options: DriftOptions = {}): Promise<DriftResult> {
  const own = copied(options);
  return (await import("./fleet/operations/plan.js")).drift(policy, own);
}

/**
 * Reads a plan file, for `apply`.
 *
 * @throws {EngineError} If the file is no plan, or is of a later release.
 */
export async function loadPlan(file: string, options: LoadPlanOptions = {}): Promise<SavedPlan> {
  const own = copied(options);
  return (await import("./fleet/operations/load-plan.js")).loadPlan(file, own);
}

/**
 * Changes the routers, the canary first. Each is read back and then saved, or else undone. Given a plan, it sends just
 * that plan, and refuses if a router has changed since. Given a policy, it plans first.
 *
 * A router that fails does not make it throw: look at `ok`, and at each device's `status`.
 *
 * @throws {EngineError} Only while nothing has been sent, as for a plan that has errors.
 * @example
 * const applied = await apply(planned, { signal, onEvent });
 * console.log(applied.devices[0]?.status);
 */
export async function apply(
  source: PlanResult | SavedPlan | PolicySource,
  options: ApplyOptions = {},
): Promise<ApplyResult> {
  const own = copied(options);
  return (await import("./fleet/operations/apply.js")).apply(source, own);
}

/**
 * Takes a run back on all its routers, or restores one router's QoS from a backup. It plans, guards and changes as
 * `apply` does, and has the same result.
 *
 * @throws {EngineError} Only while nothing has been sent, as for a run that is not recorded.
 */
export async function rollback(policy: PolicySource, options: RollbackOptions = {}): Promise<ApplyResult> {
  const own = copied(options);
  return (await import("./fleet/operations/rollback.js")).rollback(policy, own);
}

/**
 * Lists the recorded runs, the newest first, without a router.
 *
 * @throws {EngineError} If the state cannot be read.
 */
export async function history(policy: PolicySource, options: HistoryOptions = {}): Promise<HistoryResult> {
  const own = copied(options);
  return (await import("./fleet/operations/history.js")).history(policy, own);
}

/** Breaks the locks that a killed run has left in the state. Its journals stay, for the next `apply`. */
export async function unlock(policy: PolicySource, options: UnlockOptions = {}): Promise<StateResult> {
  const own = copied(options);
  return (await import("./fleet/operations/mend-state.js")).unlock(policy, own);
}

/** Drops routers from the state, and leaves their QoS as it is. */
export async function forget(policy: PolicySource, options: ForgetOptions = {}): Promise<StateResult> {
  const own = copied(options);
  return (await import("./fleet/operations/mend-state.js")).forget(policy, own);
}

/** Writes what was changed by hand on the routers into the policy's files, in place. It changes no router. */
export async function pull(policy: PolicySource, options: PullOptions = {}): Promise<PullResult> {
  const own = copied(options);
  return (await import("./fleet/operations/pull.js")).pull(policy, own);
}

/** Writes a router's QoS as a policy. `source` is a running configuration's path, or `ssh://user@host:port`. */
export async function importPolicy(source: string, options: ImportOptions = {}): Promise<ImportResult> {
  const own = copied(options);
  return (await import("./fleet/operations/import-policy.js")).importPolicy(source, own);
}

/**
 * Makes one policy of a folder of backups, with what the routers share in profiles, and tells who differs. A backup
 * that cannot be imported does not make it throw: look at `ok` and `failed`.
 *
 * @throws {EngineError} If nothing is written, as when a file would be overwritten.
 */
export async function importFleet(folder: string, options: ImportFleetOptions = {}): Promise<ImportFleetResult> {
  const own = copied(options);
  return (await import("./fleet/operations/import-fleet.js")).importFleet(folder, own);
}

/**
 * Gives the QoS configuration that a policy stands for, without a router.
 *
 * @throws {EngineError} If the policy has errors.
 */
export async function render(policy: PolicySource, options: RenderOptions = {}): Promise<RenderResult> {
  const own = copied(options);
  return (await import("./fleet/operations/render.js")).render(policy, own);
}

/**
 * Looks up services, customers or VLANs: where each is declared, its tariff, its lines and its rates. With `live`, it
 * also reads the routers that have them.
 *
 * @throws {EngineError} If nothing is found.
 * @example
 * const { entries } = await show(policy, { search: "acme", interval: 5 });
 * console.log(entries[0]?.live?.dropping);
 */
export async function show(policy: PolicySource, options: ShowOptions): Promise<ShowResult> {
  const own = copied({ ...options });
  return (await import("./fleet/operations/show.js")).show(policy, own);
}

/**
 * Follows one packet through one device of a policy, a running configuration, or the router at `ssh://user@host:port`.
 *
 * @throws {EngineError} If the policy or the packet has errors.
 * @example
 * const { priority, queue } = await trace(policy, { in: "1/1", out: "1/3", vlan: 100, dscp: "ef" });
 */
export async function trace(
  source: PolicySource,
  packet: PacketSpec = {},
  options: TraceOptions = {},
): Promise<TraceResult> {
  const own = [copied(packet), copied(options)] as const;
  return (await import("./fleet/operations/trace.js")).trace(source, ...own);
}

/**
 * Tells what each flow gets when all are offered at once, and what limits it. It takes the sources of `trace`.
 *
 * @throws {EngineError} If the policy or a flow has errors.
 * @example
 * const { flows } = await simulate(policy, [{ in: "1/1", out: "1/2", vlan: 100, rate: "150Mbps" }]);
 */
export async function simulate(
  source: PolicySource,
  flows: readonly FlowSpec[] = [],
  options: SimulateOptions = {},
): Promise<SimulateResult> {
  const own = [copied(flows), copied(options)] as const;
  return (await import("./fleet/operations/simulate.js")).simulate(source, ...own);
}

/**
 * Checks a policy's `expectations`, with `live` against what its routers run. One that is broken is an error among the diagnostics.
 *
 * @throws {EngineError} If the policy has other errors.
 */
export async function testExpectations(policy: PolicySource, options: TestOptions = {}): Promise<TestResult> {
  const own = copied(options);
  return (await import("./fleet/operations/test-expectations.js")).testExpectations(policy, own);
}

/**
 * Adds up the rates that are sold on each port and LAG, and compares them with its speed. A port that is over the
 * policy's limit is a warning among the diagnostics.
 *
 * @throws {EngineError} If the policy has errors.
 */
export async function capacity(source: PolicySource, options: CapacityOptions = {}): Promise<CapacityResult> {
  const own = copied(options);
  return (await import("./fleet/operations/capacity.js")).capacity(source, own);
}

/** @internal For `netiron report`, `stats`, `merge` and `sim`. It is not in the published types, and may change in any release. */
export const internal = {
  summarise: async () => (await import("./fleet/operations/summarise.js")).summarise,
  stats: async () => (await import("./fleet/operations/stats.js")).stats,
  mergeShards: async () => (await import("./fleet/shards/merge.js")).mergeShards,
  simulatorTraffic: async () => (await import("./fleet/operations/simulator-traffic.js")).trafficFrom,
};

/** @internal */
export type * from "./fleet/operations/stats.js";

/** @internal What the report's views show. */
export type * from "./fleet/operations/summarise.js";
