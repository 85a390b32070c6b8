interface Range {
  readonly min: number;
  readonly max: number;
}

const MANY = 1_000_000;

/** The whole numbers that the command's flags and the engine's options take. */
export const runLimits = {
  concurrency: { min: 1, max: 1000 },
  maxRemovals: { min: 0, max: MANY },
  maxRemovalPercent: { min: 0, max: 100 },
  waveSize: { min: 1, max: MANY },
  pause: { min: 0, max: 86_400 },
  checkTimeout: { min: 1, max: 86_400 },
  limit: { min: 1, max: MANY },
  seed: { min: 0, max: 2 ** 32 - 1 },
  vlan: { min: 1, max: 4094 },
  shards: { min: 1, max: 1000 },
} as const satisfies Record<string, Range>;

/** The seconds between two reads of the counters. */
export const intervalLimits: Range = { min: 0.1, max: 3600 };

/** A plan is refused if it removes more than both of these from a router. */
export const removalDefaults = { maxRemovals: 10, maxRemovalPercent: 30 } as const;

/** By how many percent a rate may fall, unless the policy's `guards` say otherwise. */
export const DEFAULT_RATE_CUT_PERCENT = 50;

export const CHECK_TIMEOUT_SECONDS = 300;
export const RUNS_LISTED = 20;
