export interface Count {
  readonly packets: bigint;
  readonly bytes: bigint;
}

/** The counters as a `show` or a `clear` command sees them. groups.ts names the groups. */
export interface CounterReadings {
  /** The sum of the named counters. */
  count(group: string, ...names: string[]): Count;
  peaks(group: string): ReadonlyMap<string, number>;
  /** A queue's depth, and its greatest since the last read. */
  readDepth(group: string): [current: number, peak: number];
  clear(groups: readonly string[]): void;
}
