import { apply, type ApplyOptions, loadPlan, type SavedPlan } from "../../../provider/engine.js";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import type { ExitCode, Output } from "../../output/output.js";
import { attend } from "./attend.js";

export type ApplyFlags = FlagsFor<ApplyOptions> & { readonly plan?: string; readonly yes?: boolean };

async function sourceOf(
  path: string | undefined,
  file: string | undefined,
  output: Output,
): Promise<SavedPlan | string> {
  if (file !== undefined)
    return loadPlan(file, { policy: path === undefined ? undefined : [path], onEvent: output.onEvent });
  if (path !== undefined) return path;
  throw new NetironError("NOT_A_POLICY", "There is nothing to apply.", "Pass a policy, or --plan and a plan file.");
}

export function runApply(path: string | undefined, flags: ApplyFlags, output: Output): Promise<ExitCode> {
  const { plan: file, yes, ...options } = selectionFrom(flags);
  return attend(output, { yes }, async (attendance) =>
    apply(await sourceOf(path, file, output), { ...options, ...attendance }),
  );
}
