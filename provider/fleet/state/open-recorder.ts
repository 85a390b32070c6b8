import { resolve } from "node:path";
import type { Policy } from "../../../schema/policy/load-policy.js";
import type { Connections } from "../connections.js";
import { isPending, type PlannedRouter } from "../planned-router.js";
import { authorOf } from "./author.js";
import { Recorder, type RecorderOptions, type RunHeading } from "./recorder.js";
import { RouterInRun } from "./router-in-run.js";
import { localHistory } from "./stores/open-store.js";

export type RunPurpose = Pick<RunHeading, "command" | "message" | "takesBack" | "overrides">;

export async function headingOf(policy: Policy, purpose: RunPurpose): Promise<RunHeading> {
  const paths = policy.state ? undefined : policy.paths?.map((path) => resolve(path));
  return { ...purpose, startedAt: new Date().toISOString(), ...(await authorOf(policy)), policy: paths };
}

/** Undefined if the run has nothing to record. */
export async function openRecorder(
  policy: Policy,
  plans: readonly PlannedRouter[],
  connections: Connections,
  { purpose, ...options }: Omit<RecorderOptions, "heading" | "memory"> & { readonly purpose: RunPurpose },
): Promise<Recorder | undefined> {
  const { memory } = connections;
  const routers = plans
    // A simulator without a state file has no journal, and nothing to remember.
    .filter(({ device }) => connections.linkTo(device).journal !== undefined)
    .filter((planned) => memory !== undefined || isPending(planned))
    .map((planned) => new RouterInRun(planned, connections.linkTo(planned.device).address, memory?.of(planned.device)))
    .filter((router) => isPending(router.whole) || router.hasNews);
  if (routers.length === 0) return undefined;
  const heading = await headingOf(policy, purpose);
  return new Recorder(memory?.store ?? localHistory(), routers, { ...options, heading, memory });
}
