// What `netiron stats` needs. The readers are loaded late, since the command lists the kinds at every start.
import type { readFleet, StatsOptions } from "./read-fleet.js";

export { kindNames } from "./kind-names.js";
export type { CounterKind, Measure, Row } from "./model.js";
export type { DeviceStats, StatsOptions } from "./read-fleet.js";
export type { Reading } from "./read.js";

/** `source` is a policy's path, or `ssh://user@host:port`. */
export async function readStats(source: string, options: StatsOptions): ReturnType<typeof readFleet> {
  return (await import("./read-fleet.js")).readFleet(source, options);
}
