import type { FleetOptions } from "./options.js";
import type { Result } from "./results.js";

export type PullOptions = FleetOptions;
export type PullResult = Result;
