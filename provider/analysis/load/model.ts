import type { Port } from "../../../schema/values/ports.js";
import type { Cause } from "../cause.js";

export type Limit = { readonly element: string } & Cause;

export const DENIED = "ACL that denies it";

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
  /** Where it loses most. */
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

export const marksKey = ({ priority, dropPrecedence, dscp }: Marks): string =>
  `${priority} ${dropPrecedence} ${String(dscp)}`;
