import { capacity, type CapacityOptions } from "../../../provider/engine.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { capacityAsCsv } from "./csv.js";
import { capacityAsMarkdown, capacityAsText } from "./view.js";

export async function runCapacity(source: string, flags: FlagsFor<CapacityOptions>, output: Output): Promise<ExitCode> {
  const { ok, devices } = await capacity(source, { ...selectionFrom(flags), onEvent: output.onEvent });
  output.text(() => capacityAsText(devices));
  output.markdown(() => capacityAsMarkdown(devices));
  output.csv(() => capacityAsCsv(devices));
  output.json({ devices });
  return ok ? exitCodes.done : exitCodes.failed;
}
