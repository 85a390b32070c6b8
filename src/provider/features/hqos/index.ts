import type { Feature } from "../feature.js";
import { compileHqosPolicy } from "./compile.js";
import { importHqosPolicies } from "./import.js";
import { hqosReaders } from "./read.js";
import { hqosSteps } from "./steps.js";

export const hqos: Feature = {
  ...hqosReaders,
  resources: [{ name: "HqosPolicy", compile: compileHqosPolicy, import: importHqosPolicies }],
  steps: hqosSteps,
};
