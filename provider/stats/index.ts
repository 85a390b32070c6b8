// What the command needs to word counters. It has none of the readers, since the command lists the kinds at every start.
export { kindNames } from "./kind-names.js";
export type { CounterKind, Measure, Sample } from "./model.js";
export { isDrop, rateOf, verdictOn } from "./movement.js";
export { namesOf, publishCounters } from "./publish.js";
export type { Reading } from "./read.js";
