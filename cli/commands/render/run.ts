import { render, type RenderOptions } from "../../../provider/engine.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";

export async function runRender(path: string, flags: FlagsFor<RenderOptions>, output: Output): Promise<ExitCode> {
  const { devices } = await render(path, { ...selectionFrom(flags), onEvent: output.onEvent });
  // A device's name is free text, and must stay on its comment line.
  output.text(devices.flatMap(({ name, configuration }) => [`! ${name.replace(/[\s?]/g, " ")}`, ...configuration]));
  output.json({ devices });
  return exitCodes.done;
}
