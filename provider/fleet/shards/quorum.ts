import { type Diagnostic, placeOf } from "../../../schema/diagnostics/diagnostics.js";
import type { ShardDiagnostic } from "./result.js";

// What a profile defines is unused only if it is so on every device that has it, and no shard reviews them all.

export const needsQuorum = ({ code }: Diagnostic): boolean => code === "UNUSED";

/** The diagnostics of each shard, less those that too few of them report. */
export function withQuorum(ofShards: readonly (readonly ShardDiagnostic[])[]): Diagnostic[] {
  const votes = new Map<string, number>();
  for (const diagnostics of ofShards) {
    const places = new Set(diagnostics.filter(needsQuorum).map(({ position }) => placeOf(position)));
    for (const place of places) votes.set(place, (votes.get(place) ?? 0) + 1);
  }
  return ofShards
    .flat()
    .filter(({ quorum, position }) => quorum === undefined || (votes.get(placeOf(position)) ?? 0) >= quorum);
}
