import type { Feature } from "../../model/feature.js";
import { ownRules } from "../../model/rule.js";
import { treeBindingKind } from "./binding.js";
import { policyKind } from "./policy.js";
import { hqosReaders } from "./read.js";
import { hqosPolicyResource, hqosTemplateResource } from "./resources.js";
import { hqosSteps } from "./steps.js";

// What other folders may use of this feature.
export { treeBindingKind } from "./binding.js";
export { defaultQueueFlow, OTHER_FLOW } from "./defaults.js";
export {
  bindingKey,
  depthOf,
  type Flow,
  flowField,
  flowsOf,
  matchText,
  nodeField,
  type NodePolicy,
  OTHER_QUEUES,
  policyKey,
  SERVICE_LEVEL,
  SERVICE_QUEUES,
  type TreeBinding,
} from "./model.js";
export { isStrictInput } from "./policy-rules.js";
export { policyKind } from "./policy.js";
export { hasEightQueues } from "./templates.js";
export { findPolicy } from "./tree.js";

export const hqos: Feature = {
  ...hqosReaders,
  resources: [hqosTemplateResource, hqosPolicyResource],
  rules: ownRules([policyKind, treeBindingKind]),
  steps: hqosSteps,
};
