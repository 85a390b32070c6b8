import type { Port } from "../../../schema/values/ports.js";
import type { Cause } from "../cause.js";
import type { EgressNode, EgressTree } from "../egress/model.js";
import type { WredCurve } from "../trace/wred.js";

export type Limit = { readonly element: string } & Cause;

export const DENIED = "ACL that denies it";

/** A queue that packets wait in, with the schedulers and shapers above it. */
export interface Gate {
  readonly tree: EgressTree;
  /** From the root to the queue. */
  readonly route: readonly EgressNode[];
  readonly queue: EgressNode;
  readonly limitBytes: number;
  readonly curve?: WredCurve;
  /** Set for a shaper at ingress, which is not a node of any port's tree. */
  readonly name?: string;
}

export interface PolicerResult {
  readonly key: string;
  readonly conformingBps: number;
  readonly excessBps: number;
  readonly droppedBps: number;
}

export interface QueueResult {
  readonly port: Port;
  readonly path: string;
  readonly priority: number;
  readonly dropPrecedence: number;
  readonly offeredBps: number;
  readonly deliveredBps: number;
}

export interface FlowResult {
  readonly name?: string;
  readonly offeredBps: number;
  readonly deliveredBps: number;
  /** From 0 to 1. */
  readonly loss: number;
  /** As classified, before any re-marking. */
  readonly priority: number;
  readonly dropPrecedence: number;
  /** The policer, shaper or scheduler that sets the delivered rate. */
  readonly limitedBy?: Limit;
  /** This flow's part at each policer that it meets. */
  readonly policers: readonly PolicerResult[];
  /** Its part in each egress queue. Re-marking can split it over several. */
  readonly queues: readonly QueueResult[];
}

export interface Marks {
  readonly priority: number;
  readonly dropPrecedence: number;
  readonly dscp?: number;
}

export function remarked(marks: Marks, excess: Partial<Marks>): Marks {
  return {
    priority: excess.priority ?? marks.priority,
    dropPrecedence: excess.dropPrecedence ?? marks.dropPrecedence,
    dscp: marks.dscp === undefined ? undefined : (excess.dscp ?? marks.dscp),
  };
}

export function haveSameMarks(one: Marks, other: Marks): boolean {
  return one.priority === other.priority && one.dropPrecedence === other.dropPrecedence && one.dscp === other.dscp;
}
