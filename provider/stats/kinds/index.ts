import type { CounterKind } from "../model.js";
import { npCounters } from "./np.js";
import { arpCounters, bumCounters, rateLimitCounters } from "./policers.js";
import { hqosCounters, pairCounters, voqCounters } from "./queues.js";
import { bufferPoolUse, queueDepths, tmCounters } from "./traffic-managers.js";

/** In the order in which they are read and shown. */
export const counterKinds: readonly CounterKind[] = [
  rateLimitCounters,
  bumCounters,
  arpCounters,
  npCounters,
  tmCounters,
  voqCounters,
  pairCounters,
  queueDepths,
  bufferPoolUse,
  hqosCounters,
];
