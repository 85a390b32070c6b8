import { type Diagnostic, placeOf } from "../../../schema/diagnostics/diagnostics.js";
import type { ShardResult } from "./result.js";

// What a profile defines is unused only if it is so on every device that has it, and no shard reviews them all.

export const needsQuorum = ({ code }: Diagnostic): boolean => code === "UNUSED";

/** The diagnostics of each shard, less those that too few of them report. */
export function withQuorum(results: readonly ShardResult[]): Diagnostic[] {
  const votes = new Map<string, number>();
  for (const { diagnostics, silenced = [] } of results) {
    const reported = diagnostics.filter(needsQuorum).map(({ position }) => position);
    const places = new Set([...reported, ...silenced].map((position) => placeOf(position)));
    for (const place of places) votes.set(place, (votes.get(place) ?? 0) + 1);
  }
  return results
    .flatMap(({ diagnostics }) => diagnostics)
    .filter(({ quorum, position }) => quorum === undefined || (votes.get(placeOf(position)) ?? 0) >= quorum);
}
