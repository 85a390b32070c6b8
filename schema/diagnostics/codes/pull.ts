// The codes for `netiron pull`.
import type { Explanations } from "./explanation.js";

export const pullCodes = {} satisfies Explanations;
