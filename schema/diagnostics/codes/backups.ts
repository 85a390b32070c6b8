// The codes for folders of backups.
import type { Explanations } from "./explanation.js";

export const backupCodes = {} satisfies Explanations;
