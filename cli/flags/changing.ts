import { type Command, Option } from "commander";
import { CHECK_TIMEOUT_SECONDS, runLimits } from "../../schema/values/run-limits.js";
import { wholeNumber } from "./values.js";

export const messageOption = (): Option => new Option("-m, --message <text>", "say why, for the history");

/** A command that changes routers. Its flags are the engine's `ApplyOptions`, and `--yes`. */
export function changing(command: Command): Command {
  return command
    .option("-y, --yes", "go ahead without asking")
    .addOption(messageOption())
    .option("--no-save", 'do not send "write memory", so that a reload takes the change back')
    .option("--canary <count|name>", "the routers to change first: a count, a name or a glob; 0 for none", "1")
    .option(
      "--wave-size <routers>",
      "how many routers to change in each wave after the canary (default: --concurrency)",
      wholeNumber(runLimits.waveSize),
    )
    .option("--pause <seconds>", "wait this long after the canary, and between waves", wholeNumber(runLimits.pause), 0)
    .option(
      "--check <command>",
      "run this after the canary and each wave, with their routers in NETIRON_DEVICES; stop if it fails",
    )
    .option(
      "--check-timeout <seconds>",
      "fail a check that takes longer",
      wholeNumber(runLimits.checkTimeout),
      CHECK_TIMEOUT_SECONDS,
    )
    .addOption(
      new Option(
        "--on-failure <action>",
        "after a router or the check has failed: stop, or take back every router of the run",
      )
        .choices(["stop", "rollback"])
        .default("stop"),
    )
    .option("--skip-unreachable", "change the other routers even if some cannot be read");
}
