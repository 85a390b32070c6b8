// The codes for CSV files.
import type { Explanations } from "./explanation.js";

export const csvCodes = {} satisfies Explanations;
