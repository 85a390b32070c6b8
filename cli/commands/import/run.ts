import { importFleet, type ImportOptions, importPolicy } from "../../../provider/engine.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { importAsText } from "./view.js";

export async function runImport(source: string, flags: ImportOptions, output: Output): Promise<ExitCode> {
  const { policy, yaml } = await importPolicy(source, { ...flags, onEvent: output.onEvent });
  output.text([yaml.trimEnd()]);
  output.json({ policy });
  return exitCodes.done;
}

export async function runFleetImport(
  source: string,
  out: string,
  flags: ImportOptions,
  output: Output,
): Promise<ExitCode> {
  const { platform, dialect, jumpHost, legacyAlgorithms } = flags;
  const { onEvent } = output;
  const result = await importFleet(source, { out, platform, dialect, jumpHost, legacyAlgorithms, onEvent });
  const { files, devices, profiles, differences, failed } = result;
  output.text(() => importAsText(result, { source, out }, output.verbosity));
  output.json({ files: files.map(({ path }) => path), devices, profiles, differences, failed });
  return result.ok ? exitCodes.done : exitCodes.drift;
}
