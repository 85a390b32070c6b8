import type { Feature } from "../../model/feature.js";
import { ownRules, rulesFor } from "../../model/rule.js";
import { readSetting } from "../../model/setting.js";
import { type Change, changesOfAll, isRemoval, portByPort, stepFor } from "../../model/step.js";
import { bufferPoolsResource, poolChoiceKind, poolSizeKind } from "./buffer-pools.js";
import { cpuPortKind, cpuPortResource, readCpuPort } from "./cpu-port.js";
import { egressWeightKind, egressWeightResource } from "./egress-weight.js";
import { schedulerKind, schedulerResource } from "./scheduler.js";
import { shaperRules } from "./shaper-rules.js";
import { shaperKind, shaperResource } from "./shaper.js";
import { readStatistics, statisticsKinds, statisticsResource } from "./statistics.js";
import { tmQueuesKind, tmQueuesResource } from "./tm-queues.js";

// What other folders may use of this feature.
export { cpuPortKind } from "./cpu-port.js";
export { egressWeightKind } from "./egress-weight.js";
export { schedulerKind, STRICT_QUEUES_OF_MIXED } from "./scheduler.js";
export { roundestShapedRate, shapedRate, stepAt } from "./shaper-rates.js";
export { shaperKey, shaperKind } from "./shaper.js";
export { qosStatisticsKind, voqKind } from "./statistics.js";
export { hasFourQueues, tmQueuesKind } from "./tm-queues.js";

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
  rules: [...ownRules([...kinds, cpuPortKind]), rulesFor(shaperKind, shaperRules)],
  read: (words, scope, reader) =>
    readSetting(kinds, words, scope, reader) ||
    (scope.kind === "global" && [readCpuPort, readStatistics].some((read) => read(words.rewind(), reader))),

  // Add shapers before the schedulers change, and remove them after, so that a strict queue is never unshaped.
  steps(running, desired) {
    const changes = changesOfAll([...kinds, cpuPortKind], running, desired);
    const goesLast = (change: Change<unknown>): boolean => change.kind === shaperKind && isRemoval(change);
    return portByPort([...changes.filter((change) => !goesLast(change)), ...changes.filter(goesLast)]).map(stepFor);
  },
};
