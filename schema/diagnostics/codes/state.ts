// The codes for the state, history and rollback.
import type { Explanations } from "./explanation.js";

export const stateCodes = {} satisfies Explanations;
