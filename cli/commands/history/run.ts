import { history, type HistoryOptions } from "../../../provider/engine.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { runsAsText } from "./view.js";

export async function runHistory(path: string, flags: FlagsFor<HistoryOptions>, output: Output): Promise<ExitCode> {
  const { runs } = await history(path, { ...selectionFrom(flags), onEvent: output.onEvent });
  const isOneRun = flags.run !== undefined;
  output.json({ runs });
  const showsAll = isOneRun || output.verbosity === "verbose";
  const namesServices = showsAll || flags.object !== undefined;
  output.text(() => runsAsText(runs, { showsCommands: isOneRun, showsAll, namesServices }));
  if (!isOneRun && runs.length === flags.limit) output.progress("There may be older runs. --limit lists more.");
  return exitCodes.done;
}
