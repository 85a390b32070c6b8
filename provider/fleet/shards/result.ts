import type { Diagnostic, Position } from "../../../schema/diagnostics/diagnostics.js";
import type { Shard } from "../api/options.js";
import type { FailedDevice } from "../api/results.js";
import type { PlanFacts } from "../plan-facts.js";
import type { Losses } from "../services/fleet-guards.js";

// What `--format shard` prints. Every later release must read it: docs/reference/formats.md.

export const SHARD_VERSION = 1;

export const mergedCommands = ["plan", "drift", "validate"] as const;
export type MergedCommand = (typeof mergedCommands)[number];

/** A shard reads no router if its policy is `malformed`, and is `aborted` by an error that ends the command. */
export const outcomes = ["complete", "malformed", "aborted"] as const;

export interface ShardDiagnostic extends Diagnostic {
  /** It stands only if this many shards report it, since a device of another may use what is unused in this one. */
  readonly quorum?: number;
}

export interface ShardResult {
  readonly version: number;
  readonly command: MergedCommand;
  readonly shard: Shard;
  readonly outcome: (typeof outcomes)[number];
  /** Of the chosen devices, their declarations and the options, and so the same in all shards that are not aborted. */
  readonly fingerprint: string;
  /** The chosen devices of all shards, in the order of the policy. */
  readonly order: readonly string[];
  readonly diagnostics: readonly ShardDiagnostic[];
  /** The places of the `UNUSED` warnings that a device's `silence` hides. They count for a `quorum` all the same. */
  readonly silenced?: readonly Position[];
  readonly plans: readonly PlanFacts[];
  readonly failures: readonly FailedDevice[];
  /** Set by `plan`, if services are gone from the policy. */
  readonly losses?: Losses;
}
