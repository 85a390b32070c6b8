import type { Feature } from "../../model/feature.js";
import { hqosReaders } from "./read.js";
import { hqosPolicyResource, hqosTemplateResource } from "./resources.js";
import { hqosSteps } from "./steps.js";

export const hqos: Feature = {
  ...hqosReaders,
  resources: [hqosTemplateResource, hqosPolicyResource],
  steps: hqosSteps,
};
