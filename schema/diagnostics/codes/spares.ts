// The codes for HQoS spares.
import type { Explanations } from "./explanation.js";

export const spareCodes = {} satisfies Explanations;
