import { type ImportOptions, importPolicy } from "../../../provider/engine.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";

export async function runImport(source: string, flags: ImportOptions, output: Output): Promise<ExitCode> {
  const { policy, yaml } = await importPolicy(source, { ...flags, onEvent: output.onEvent });
  output.text([yaml.trimEnd()]);
  output.json({ policy });
  return exitCodes.done;
}
