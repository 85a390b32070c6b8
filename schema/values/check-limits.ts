export const CHECK_TIMEOUT_SECONDS = 300;
export const checkTimeoutLimits = { min: 1, max: 86_400 } as const;
export const historyLimits = { min: 1, max: 1_000_000 } as const;
export const RUNS_LISTED = 20;
