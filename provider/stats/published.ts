// Counters as JSON has them.

/** One row of a router's display. Its other keys are its labels, such as `port`, and its counters as strings of digits. */
export interface CounterRow {
  readonly [labelOrCounter: string]: unknown;
  readonly service?: string;
  readonly customer?: string;
  /** With an interval: the time between the two reads of this row. */
  readonly seconds?: number;
  /** With an interval: `droppedBps`, `discardedPps` and so on. Null if a counter was cleared between the reads. */
  readonly rates?: Readonly<Record<string, number>> | null;
  /** With an interval. Null if the counters cannot tell. */
  readonly dropping?: boolean | null;
}

/** One kind of counter on one router. */
export interface Counters {
  readonly kind: string;
  readonly status: "read" | "failed" | "off" | "absent";
  /** Why it has no rows. */
  readonly reason?: string;
  /** How the layout of the router's output is known. */
  readonly layout: { readonly evidence: string; readonly source?: string };
  readonly cleared: boolean;
  readonly rows: readonly CounterRow[];
}
