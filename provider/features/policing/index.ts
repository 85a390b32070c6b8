import type { Feature } from "../../model/feature.js";
import { bumResource } from "./bum.js";
import { arpResource, cpuCopyResource } from "./cpu-policers.js";
import { rateLimitResource } from "./rate-limit-resource.js";
import { policingModeResource } from "./mode.js";
import { policyMapResource } from "./policy-map-resource.js";
import { policingReaders } from "./read.js";
import { policingSteps } from "./steps.js";
import { strictAclResource } from "./strict-acl.js";
import { rateLimitTableResource } from "./table-resource.js";
import { vlanGroupResource } from "./vlan-group.js";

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
  steps: policingSteps,
};
