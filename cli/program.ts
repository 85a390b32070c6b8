import { Command, Option } from "commander";
import { version } from "#built";
import { EngineError } from "../provider/engine.js";
import { NetironError } from "../schema/diagnostics/diagnostics.js";
import { withoutSecrets } from "../schema/diagnostics/format-diagnostic.js";
import { commandsOfFormat, type ExitCode, exitCodes, type Format, formats, Output } from "./output/output.js";

export const program = new Command("netiron")
  .description("QoS as code for Brocade/Extreme NetIron routers")
  .version(version)
  .addOption(new Option("--format <format>", "how to print the results").choices(formats).default("text"))
  .addOption(
    new Option("--verbose", "list every warning, note and effect, without grouping repeats").conflicts("quiet"),
  )
  .option("--quiet", "print only errors and results: no warnings, notes, effects or progress")
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (message, write) => write(withoutSecrets(message)) })
  .addHelpText(
    "after",
    `
Start with "netiron import" to write a policy for a router that you have,
or with "netiron init" to make a repo.

Exit codes:
  0  Done.
  1  Refused or failed. The router that failed is as it was.
  2  "drift" found a difference, or "pull", "import --out" or "--skip-unreadable" left something out.
  3  A router needs attention. The error lists the commands left to type.`,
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
  const { format, verbose, quiet } = program.opts<{ format: Format; verbose?: boolean; quiet?: boolean }>();
  const input = program.commands.find((each) => each.name() === name)?.args[0];
  const output = new Output(
    format,
    { command: name, version, input },
    verbose ? "verbose" : quiet ? "quiet" : "normal",
  );
  // Node exits once nothing is left to wait for. Without a result by then, that must not look like success.
  process.exitCode = exitCodes.failed;
  try {
    checkFormat(output.format, name);
    process.exitCode = await command(output);
  } catch (error) {
    // The engine has reported its own through `onEvent`.
    if (error instanceof NetironError) output.report([error.diagnostic, ...error.others]);
    else if (!(error instanceof EngineError)) throw error;
    process.exitCode = exitCodes.failed;
  }
  await output.finish();
}
