// The codes for services and tariffs.
import type { Explanations } from "./explanation.js";

export const serviceCodes = {} satisfies Explanations;
