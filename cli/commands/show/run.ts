import { type Filter, show, type ShowOptions } from "../../../provider/engine.js";
import { filterFrom, type LookupFlags } from "../../flags/lookup.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { withEarlyEnd } from "../stats/waiting.js";
import { entriesAsText } from "./view.js";

export type ShowFlags = FlagsFor<Omit<ShowOptions, keyof Filter>> & LookupFlags;

export async function runShow(
  path: string,
  search: string | undefined,
  flags: ShowFlags,
  output: Output,
): Promise<ExitCode> {
  const options = { ...filterFrom(selectionFrom(flags)), search };
  const { ok, entries } = await withEarlyEnd(output, (waiting) => show(path, { ...options, ...waiting }));
  output.text(() => entriesAsText(entries, output.verbosity === "verbose"));
  output.json({ entries });
  return ok ? exitCodes.done : exitCodes.failed;
}
