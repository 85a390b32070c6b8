// The codes for looking things up.
import type { Explanations } from "./explanation.js";

export const answerCodes = {} satisfies Explanations;
