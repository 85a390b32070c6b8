import type { Feature } from "../../model/feature.js";
import { ownRules, rulesFor } from "../../model/rule.js";
import { aclRules } from "./acl-rules.js";
import { bumRules } from "./bum-rules.js";
import { bumKind, bumResource } from "./bum.js";
import { arpPolicerKind, arpResource, cpuCopyKind, cpuCopyResource } from "./cpu-policers.js";
import { matchRules } from "./match-rules.js";
import { meterRules } from "./meter-rules.js";
import { rateLimitResource } from "./rate-limit-resource.js";
import { policingModeKind, policingModeResource } from "./mode.js";
import { policerKind } from "./policer.js";
import { policyMapKind } from "./policy-map.js";
import { policyMapResource } from "./policy-map-resource.js";
import { policingReaders } from "./read.js";
import { policingSteps } from "./steps.js";
import { strictAclKind, strictAclResource } from "./strict-acl.js";
import { rateLimitTableResource } from "./table-resource.js";
import { vlanGroupKind, vlanGroupResource } from "./vlan-group.js";

// What other folders may use of this feature.
export { compileMeter, meterPaths } from "./meter.js";
export { bumKind, type BumPolicer } from "./bum.js";
export { arpPolicerKind, cpuCopyKind } from "./cpu-policers.js";
export { countPolicers, vlansOf } from "./match-rules.js";
export { isPriorityBased, capacityPoolOf } from "./mode.js";
export { LONGEST_GAP } from "./order/move.js";
export { NO_LIMIT, rateOfMap } from "./order/timing.js";
export { type Policer, policerKind, policersOn } from "./policer.js";
export { type Bucket, excessActions, type Marks, policyMapKey, policyMapKind } from "./policy-map.js";
export { bumStep, heldBurstBits, policedRate, policerStep, roundestRate } from "./rates.js";
export { strictAclKind } from "./strict-acl.js";
export { type VlanGroup, vlanGroupKey, vlanGroupKind } from "./vlan-group.js";

export const policing: Feature = {
  ...policingReaders,
  resources: [
    policingModeResource,
    policyMapResource,
    vlanGroupResource,
    rateLimitTableResource,
    rateLimitResource,
    strictAclResource,
    bumResource,
    arpResource,
    cpuCopyResource,
  ],
  rules: [
    rulesFor(policerKind, [...meterRules, ...matchRules, ...aclRules]),
    rulesFor(bumKind, bumRules),
    ...ownRules([policingModeKind, policyMapKind, vlanGroupKind, strictAclKind, arpPolicerKind, cpuCopyKind]),
  ],
  steps: policingSteps,
};
