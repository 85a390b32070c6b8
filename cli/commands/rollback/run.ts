import { rollback, type RollbackOptions } from "../../../provider/engine.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import type { ExitCode, Output } from "../../output/output.js";
import { attend } from "../apply/attend.js";

export type RollbackFlags = FlagsFor<RollbackOptions> & { readonly yes?: boolean };

export function runRollback(path: string, flags: RollbackFlags, output: Output): Promise<ExitCode> {
  const { yes, ...options } = selectionFrom(flags);
  return attend(output, { yes }, (attendance) => rollback(path, { ...options, ...attendance }));
}
