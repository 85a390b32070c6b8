import type { Feature } from "../feature.js";
import { readSetting } from "../setting.js";
import { changesOfAll, stepFor } from "../step.js";
import { bufferPoolsResource, poolChoiceKind, poolSizeKind } from "./buffer-pools.js";
import { cpuPortKind, cpuPortResource, readCpuPort } from "./cpu-port.js";
import { egressWeightKind, egressWeightResource } from "./egress-weight.js";
import { schedulerKind, schedulerResource } from "./scheduler.js";
import { shaperKind, shaperResource } from "./shaper.js";
import { readStatistics, statisticsKinds, statisticsResource } from "./statistics.js";
import { tmQueuesKind, tmQueuesResource } from "./tm-queues.js";

/** Shapers come before the scheduler that may make their queues strict. */
const kinds = [
  shaperKind,
  schedulerKind,
  egressWeightKind,
  tmQueuesKind,
  poolSizeKind,
  poolChoiceKind,
  ...statisticsKinds,
];

export const queueing: Feature = {
  resources: [
    schedulerResource,
    shaperResource,
    egressWeightResource,
    tmQueuesResource,
    bufferPoolsResource,
    cpuPortResource,
    statisticsResource,
  ],
  read: (words, scope, reader) =>
    readSetting(kinds, words, scope, reader) ||
    (scope.kind === "global" && [readCpuPort, readStatistics].some((read) => read(words.rewind(), reader))),
  steps: (running, desired) => changesOfAll([...kinds, cpuPortKind], running, desired).map(stepFor),
};
