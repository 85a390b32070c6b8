import type { Feature } from "../../model/feature.js";
import { ownRules } from "../../model/rule.js";
import { treeBindingKind } from "./binding.js";
import { hqosPolicyKind } from "./policy.js";
import { hqosReaders } from "./read.js";
import { hqosPolicyResource, hqosTemplateResource } from "./resources.js";
import { hqosServiceResource } from "./service.js";
import { settleHqos } from "./settle.js";
import { spareServiceRules } from "./spares/rules.js";
import { hqosSteps } from "./steps.js";

// What other folders may use of this feature.
export { treeBindingKind } from "./binding.js";
export { defaultQueueFlow, OTHER_FLOW } from "./defaults.js";
export {
  treeBindingKey,
  depthOf,
  type Flow,
  flowField,
  flowsOf,
  matchText,
  nodeField,
  type NodePolicy,
  OTHER_QUEUES,
  hqosPolicyKey,
  SERVICE_LEVEL,
  SERVICE_QUEUES,
  type TreeBinding,
} from "./model.js";
export { isStrictInput } from "./policy-rules.js";
export { hqosPolicyKind } from "./policy.js";
export { addHqosService } from "./service.js";
export { spareServiceKind } from "./spares/kind.js";
export { type MappedNode, mappedNodes, placeOfService, spareGroupsOf } from "./spares/layout.js";
export { OWN_SHAPER, type SpareService, spareServiceKey } from "./spares/model.js";
export { hasEightQueues, isSpare } from "./templates.js";
export { findPolicy } from "./tree.js";

export const hqos: Feature = {
  ...hqosReaders,
  resources: [hqosTemplateResource, hqosPolicyResource, hqosServiceResource],
  rules: [...ownRules([hqosPolicyKind, treeBindingKind]), spareServiceRules],
  settle: settleHqos,
  steps: hqosSteps,
};
