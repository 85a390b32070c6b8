// The codes for profiles, defaults and overrides.
import type { Explanations } from "./explanation.js";

export const layerCodes = {} satisfies Explanations;
