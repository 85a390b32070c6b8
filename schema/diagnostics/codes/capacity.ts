// The codes for sold rates.
import type { Explanations } from "./explanation.js";

export const capacityCodes = {} satisfies Explanations;
