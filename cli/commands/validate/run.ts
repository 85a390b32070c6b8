import { validate, type ValidateOptions } from "../../../provider/engine.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import type { ExitCode, Output } from "../../output/output.js";
import { showFindings } from "./view.js";

export async function runValidate(
  paths: string[],
  flags: FlagsFor<ValidateOptions>,
  output: Output,
): Promise<ExitCode> {
  return showFindings(await validate(paths, { ...selectionFrom(flags), onShardResult: output.onShardResult }), output);
}
