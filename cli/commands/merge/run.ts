import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { showResults } from "../plan/view.js";
import { showFindings } from "../validate/view.js";
import { checkSet, type ResultFile } from "../../../provider/fleet/shards/check-set.js";
import { withQuorum } from "../../../provider/fleet/shards/quorum.js";
import { readResult } from "../../../provider/fleet/shards/read-result.js";
import type { ShardResult } from "../../../provider/fleet/shards/result.js";

function readAll(paths: readonly string[]): { files: ResultFile[]; problems: Diagnostic[] } {
  const [files, unread]: [ResultFile[], Diagnostic[]] = [[], []];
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

function showMerged(
  results: readonly ShardResult[],
  { command, outcome, order }: ShardResult,
  output: Output,
): ExitCode {
  const ranks = new Map(order.map((name, rank) => [name, rank]));
  const rankOf = (name: string | undefined): number => (name === undefined ? -1 : (ranks.get(name) ?? -1));
  const inOrder = <Item extends { name: string }>(items: Item[]): Item[] =>
    items.sort((left, right) => rankOf(left.name) - rankOf(right.name));
  // Of the repeats of a diagnostic, the one that is kept is that of the first device.
  const diagnostics = withQuorum(results.map((result) => result.diagnostics)).sort(
    (left, right) => rankOf(left.device) - rankOf(right.device),
  );

  if (command === "validate") return showFindings(diagnostics, output);
  output.report(diagnostics);
  if (outcome === "aborted") return exitCodes.failed;
  const plans = inOrder(results.flatMap((result) => result.plans)).map((facts) => ({ facts }));
  return showResults(command, { plans, failures: inOrder(results.flatMap((result) => result.failures)) }, output);
}

/** Prints what the run would have without shards. Of an incomplete set it shows nothing, which could pass for the whole. */
export function merge(paths: readonly string[], output: Output): ExitCode {
  const { files, problems } = readAll(paths);
  const results = decisive(files.map(({ result }) => result).sort((a, b) => a.shard.index - b.shard.index));
  const [first] = results;
  if (first && problems.length === 0) {
    output.speakFor(first.command);
    return showMerged(results, first, output);
  }
  output.report(problems);
  output.markdown(() => ["**The shards could not be merged, so this says nothing of what would change.**"]);
  return exitCodes.failed;
}
