// What `trace`, `simulate`, `testExpectations` and `capacity` return. As in results.ts, it is the command's JSON.
import type { Diagnostic, Position } from "../../../schema/diagnostics/diagnostics.js";
import type { PacketSpec } from "../../../schema/resources/traffic.js";
import type { Result } from "./results.js";

/** What an answer from a live router is about: what it runs now, or the policy laid over that. */
export type LiveBasis = "running" | "policy";

/** Why a result is as it is. */
export interface Reason {
  /** The router's line that decided it, or null for a default. */
  readonly line: string | null;
  /** Where the policy or the running configuration has that line. */
  readonly position: { readonly file: string; readonly line?: number } | null;
  /** The rule that it rests on, where no source confirms that. */
  readonly unverified: string | null;
}

export interface TraceStep extends Reason {
  readonly stage: string;
  readonly message: string;
}

/** The way of a packet that is within the committed rate of every policer. */
export interface TraceResult extends Result {
  readonly device: string;
  readonly live?: LiveBasis;
  readonly priority: number;
  readonly dropPrecedence: number;
  /** By an ACL, or by a policer that passes nothing. */
  readonly dropped: boolean;
  /** The path of its egress queue. Null for a packet without `out`. */
  readonly queue: string | null;
  /** The marks that it leaves with. */
  readonly egress: Readonly<Record<"dscp" | "pcp" | "exp", number | null>>;
  readonly steps: readonly TraceStep[];
  readonly assumptions: readonly string[];
  /** @internal For a member of a LAG, its ports are the primary. */
  readonly packet: PacketSpec;
}

export interface SimulatedFlow {
  readonly name: string | null;
  readonly out: string;
  readonly offeredBps: number;
  readonly deliveredBps: number;
  /** From 0 to 1. */
  readonly loss: number;
  /** As classified, before any re-marking. */
  readonly priority: number;
  readonly dropPrecedence: number;
  /** The policer, shaper or scheduler that sets the delivered rate. */
  readonly limitedBy: (Reason & { readonly element: string }) | null;
  /** Its part at each policer that it meets. */
  readonly policers: readonly {
    readonly key: string;
    readonly conformingBps: number;
    readonly excessBps: number;
    readonly droppedBps: number;
  }[];
  /** Its part in each egress queue. Re-marking can split it over several. */
  readonly queues: readonly {
    readonly port: string;
    readonly path: string;
    readonly priority: number;
    readonly dropPrecedence: number;
    readonly offeredBps: number;
    readonly deliveredBps: number;
  }[];
  /** With `packets`: what the rate model delivers. `deliveredBps` and `loss` are then the run's. */
  readonly steadyBps?: number;
  readonly packets?: Readonly<Record<"sent" | "delivered" | "policed" | "wred" | "tail", number>>;
  readonly delay?: { readonly meanSeconds: number; readonly maxSeconds: number };
  /** @internal */
  readonly packet: PacketSpec;
}

export interface PacketRunResult {
  readonly seed: number;
  readonly warmUpSeconds: number;
  readonly measuredSeconds: number;
  /** The bound on packets ended the run early. */
  readonly isCutShort: boolean;
  readonly queues: readonly {
    /** None for a shaper at ingress. */
    readonly port?: string;
    readonly path: string;
    readonly meanDepthBytes: number;
    readonly maxDepthBytes: number;
    readonly limitBytes: number;
  }[];
}

export interface SimulateResult extends Result {
  readonly device: string;
  readonly live?: LiveBasis;
  readonly flows: readonly SimulatedFlow[];
  readonly assumptions: readonly string[];
  /** With `packets`. */
  readonly run?: PacketRunResult;
}

export interface TestedExpectation {
  readonly name: string;
  readonly holds: boolean;
  readonly failures: readonly string[];
  /** What the verdict rests on that no configuration or source confirms. */
  readonly assumptions: readonly string[];
  /** @internal */
  readonly details: { readonly position?: Position; readonly failures: readonly Diagnostic[] };
}

export interface TestResult extends Result {
  /** Those that have expectations. */
  readonly devices: readonly { readonly name: string; readonly expectations: readonly TestedExpectation[] }[];
}

/** The committed or the peak rates of a port's customers, added up. */
export interface SoldRate {
  readonly bps: number;
  /** `bps` over the port's speed. Null where that is not known. */
  readonly ratio: number | null;
  /** The highest ratio that the policy allows, if it sets one. */
  readonly limit: number | null;
  readonly isOverLimit: boolean;
}

/** One direction of a port or LAG. */
export interface PortCapacity {
  /** Of a LAG, its primary port. */
  readonly port: string;
  readonly lag: { readonly name: string; readonly ports: readonly string[] } | null;
  readonly direction: "input" | "output";
  /** Of a LAG, that of all its members. Null where it is not known. */
  readonly speedBps: number | null;
  readonly customers: number;
  /** How many of the customers have no rate, and so add nothing to the sums. */
  readonly unlimited: number;
  readonly committed: SoldRate;
  /** Committed and excess rates together. */
  readonly peak: SoldRate;
}

export interface DeviceCapacity {
  readonly name: string;
  /** Those on which something is sold. */
  readonly ports: readonly PortCapacity[];
  readonly assumptions: readonly string[];
}

export interface CapacityResult extends Result {
  readonly devices: readonly DeviceCapacity[];
}
