import { Command, InvalidArgumentError, Option } from "commander";
import { version } from "#built";
import { NetironError } from "../schema/diagnostics/diagnostics.js";
import { withoutSecrets } from "../schema/diagnostics/format-diagnostic.js";
import { platforms } from "../schema/hardware/catalogue.js";
import { commandsOfFormat, type ExitCode, exitCodes, type Format, formats, Output } from "./output/output.js";

export const program = new Command("netiron")
  .description("QoS as code for Brocade/Extreme NetIron routers")
  .version(version)
  .addOption(new Option("--format <format>", "the form of the results").choices(formats).default("text"))
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (message, write) => write(withoutSecrets(message)) })
  .addHelpText(
    "after",
    "\nExit codes: 0 done; 1 refused or failed, the router as it was; 2 drift, or skipped objects; 3 a router needs attention.",
  );

function checkFormat(format: Format, command: string): void {
  const ownersOf = (each: Format): readonly string[] => commandsOfFormat[each] ?? [command];
  if (ownersOf(format).includes(command)) return;
  const hint = `Use one of ${formats.filter((other) => ownersOf(other).includes(command)).join(", ")}.`;
  const owners = ownersOf(format).join('", "');
  throw new NetironError("INVALID_VALUE", `--format ${format} is for "${owners}", not for "${command}".`, hint);
}

export async function run(command: (output: Output) => Promise<ExitCode>): Promise<void> {
  const name = program.args[0] ?? "";
  const output = new Output(program.opts<{ format: Format }>().format, { command: name, version });
  // Node exits once nothing is left to wait for. Without a result by then, that must not look like success.
  process.exitCode = exitCodes.failed;
  try {
    checkFormat(output.format, name);
    process.exitCode = await command(output);
  } catch (error) {
    if (!(error instanceof NetironError)) throw error;
    output.report([error.diagnostic, ...error.others]);
    process.exitCode = exitCodes.failed;
  }
  output.finish();
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export const platformOption = (description: string): Option =>
  new Option("--platform <platform>", description).choices(platforms);

export const dialectOption = (): Option =>
  new Option("--dialect <file>", "how the router spells its lines (default: the device's dialect)");
