import { type Command, Option } from "commander";
import { removalDefaults, runLimits } from "../../schema/values/run-limits.js";
import { program } from "../program.js";
import { withOverrides } from "./overrides.js";
import { selecting } from "./selection.js";
import { dialectOption, wholeNumber } from "./values.js";

// Under a heading of their own, the flags for logging in come after those that say what the command is to do.
const OWN_OPTIONS = "Options:";
const CONNECTING = "Connecting:";

/** A command that may log in to a router. Its flags are the engine's `ConnectionOptions`. */
export function connecting(name: string): Command {
  const log = new Option("--log <file>", "append every line sent and received to this file, without secrets");
  return program
    .command(name)
    .addOption(dialectOption())
    .optionsGroup(CONNECTING)
    .option("--accept-new-host-key", "trust and record a router's SSH host key if none is recorded yet")
    .option("--legacy-algorithms", "also offer the SSH algorithms that older firmware needs")
    .option("--jump-host <url>", "connect to every router through this host, as ssh://user@host:port")
    .addOption(log.env("NETIRON_LOG"))
    .optionsGroup(OWN_OPTIONS);
}

/** A command that reads a policy's routers. `concurrency` is the default, in words. */
export function reaching(name: string, concurrency = "8"): Command {
  return selecting(connecting(name))
    .option("--target <url>", "connect to ssh://user@host:port, in place of the one chosen device's address")
    .option(
      "--concurrency <routers>",
      `how many routers to work on at once (default: ${concurrency})`,
      wholeNumber(runLimits.concurrency),
    );
}

/** A command that compares routers with a policy. */
export function comparing(name: string, concurrency?: string): Command {
  return reaching(name, concurrency).option("--prune", "also remove the QoS that the policy does not declare");
}

export const runningOption = (): Option =>
  new Option("--running <file>", "compare with this saved running configuration, and connect to nothing").conflicts(
    "target",
  );

/** Its flags are the engine's `GuardOptions`, but for `--skip-unreachable`. */
export function guarded(command: Command): Command {
  command
    .option(
      "--max-removals <objects>",
      "refuse a plan that removes more than this many objects from one router",
      wholeNumber(runLimits.maxRemovals),
      removalDefaults.maxRemovals,
    )
    .option(
      "--max-removal-percent <percent>",
      "refuse it only if it also removes more than this percentage of the router's objects",
      wholeNumber(runLimits.maxRemovalPercent),
      removalDefaults.maxRemovalPercent,
    );
  return withOverrides(command).option(
    "--skip-unreadable",
    "go on without the objects whose lines on the router cannot be read; apply then exits with 2",
  );
}
