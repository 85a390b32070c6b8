import { history, type HistoryOptions } from "../../../provider/engine.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { runsAsText } from "./view.js";

export async function runHistory(path: string, flags: FlagsFor<HistoryOptions>, output: Output): Promise<ExitCode> {
  const { runs } = await history(path, { ...selectionFrom(flags), onEvent: output.onEvent });
  const isOneRun = flags.run !== undefined;
  output.json({ runs });
  output.text(() =>
    runsAsText(runs, { showsCommands: isOneRun, showsAll: isOneRun || output.verbosity === "verbose" }),
  );
  if (!isOneRun && runs.length === flags.limit) output.progress("There may be older runs. --limit lists more.");
  return exitCodes.done;
}
