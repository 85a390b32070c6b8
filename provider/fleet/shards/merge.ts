import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { Call } from "../api/call.js";
import type { PlanResult } from "../api/results.js";
import { toDevicePlan } from "../plan-facts.js";
import { checkLosses } from "../services/fleet-guards.js";
import { checkSet, type ResultFile } from "./check-set.js";
import { isOfLosses, joinLosses } from "./losses.js";
import { withQuorum } from "./quorum.js";
import { readResult } from "./read-result.js";
import type { MergedCommand, ShardResult } from "./result.js";

/** What the run would have given without shards. */
export interface MergeResult extends PlanResult {
  /** Undefined if the files are not all shards of one run. The diagnostics then say why, and there are no devices. */
  readonly command?: MergedCommand;
  /** An error ended the run before it had any result. */
  readonly isAborted?: boolean;
}

function readAll(paths: readonly string[]): { files: ResultFile[]; problems: Diagnostic[] } {
  const files: ResultFile[] = [];
  const unread: Diagnostic[] = [];
  for (const file of paths) {
    try {
      files.push({ file, result: readResult(file) });
    } catch (error) {
      if (!(error instanceof NetironError)) throw error;
      unread.push(error.diagnostic);
    }
  }
  return { files, problems: [...unread, ...checkSet(files)] };
}

/** What stops one shard would have stopped the whole run, which looks for a malformed policy first. */
function decisive(results: readonly ShardResult[]): readonly ShardResult[] {
  const stopped = ["malformed", "aborted"].map((outcome) => results.filter((result) => result.outcome === outcome));
  return stopped.find(({ length }) => length > 0) ?? results;
}

function join(results: readonly ShardResult[], { command, outcome, order }: ShardResult, call: Call): MergeResult {
  const ranks = new Map(order.map((name, rank) => [name, rank]));
  const rankOf = (name: string | undefined): number => (name === undefined ? -1 : (ranks.get(name) ?? -1));
  const inOrder = <Item extends { name: string }>(items: Item[]): Item[] =>
    items.sort((left, right) => rankOf(left.name) - rankOf(right.name));
  // Of the repeats of a diagnostic, the one that is kept is that of the first device.
  const diagnostics = withQuorum(results).filter((found) => !isOfLosses(found));
  call.report(diagnostics.sort((left, right) => rankOf(left.device) - rankOf(right.device)));
  call.report(checkLosses(joinLosses(results), "warning"));

  const devices = inOrder(results.flatMap(({ plans }) => plans)).map(toDevicePlan);
  const failed = inOrder(results.flatMap(({ failures }) => failures));
  const ok = !call.hasErrors && (command === "validate" || devices.length > 0);
  return { ...call.result, ok, command, isAborted: outcome === "aborted", devices, failed };
}

/** Of an incomplete set it gives no plan, since that could pass for the whole. */
export function mergeShards(paths: readonly string[]): MergeResult {
  const call = new Call(undefined);
  const { files, problems } = readAll(paths);
  const results = decisive(files.map(({ result }) => result).sort((a, b) => a.shard.index - b.shard.index));
  const [first] = results;
  if (first && problems.length === 0) return join(results, first, call);
  call.report(problems);
  return { ...call.result, ok: false, devices: [], failed: [] };
}
