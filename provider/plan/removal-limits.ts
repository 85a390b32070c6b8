// Apart from the guards, so that the command can show its help without loading the planner.

export interface RemovalLimits {
  readonly maxRemovals?: number;
  readonly maxRemovalPercent?: number;
}

export const removalDefaults = { maxRemovals: 10, maxRemovalPercent: 30 } as const;
