// The codes for the gates that a change has to pass.
import type { Explanations } from "./explanation.js";

export const gateCodes = {} satisfies Explanations;
