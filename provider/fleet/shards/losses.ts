// Each shard may cease fewer services than the limits allow, and all together more. So the merge counts them anew.
import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import type { Losses, Tally } from "../services/fleet-guards.js";
import type { ShardResult } from "./result.js";

export const isOfLosses = ({ code, device }: Diagnostic): boolean =>
  code === "SERVICES_VANISHED" || (code === "MASS_REMOVAL" && device === undefined);

/** A router is without a plan only if it is so for every shard. */
function joinTallies(tallies: readonly (Tally | undefined)[]): Tally {
  const [first = new Set<string>(), ...others] = tallies.map((tally) => new Set(tally?.elsewhere));
  return {
    here: tallies.flatMap((tally) => tally?.here ?? []),
    elsewhere: [...first].filter((entry) => others.every((other) => other.has(entry))),
    isUnasked: tallies.some((tally) => tally?.isUnasked),
  };
}

export function joinLosses(results: readonly ShardResult[]): Losses | undefined {
  const all = results.map(({ losses }) => losses);
  const model = all.find((losses) => losses !== undefined);
  const joined = (key: "vanished" | "ceased"): Tally => joinTallies(all.map((losses) => losses?.[key]));
  return model && { ...model, vanished: joined("vanished"), ceased: joined("ceased") };
}
