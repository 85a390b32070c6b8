import { type Command, Option } from "commander";
import { removalDefaults } from "../../provider/plan/removal-limits.js";
import type { ApplyOptions } from "../commands/apply/run.js";
import type { ImportOptions } from "../commands/import/run.js";
import type { PlanOptions } from "../commands/plan/run.js";
import { collect, dialectOption, platformOption, program, run, wholeNumber } from "../program.js";
import type { Selection } from "../../provider/fleet/selection.js";
import type { ValidateOptions } from "../commands/validate/run.js";
import { connecting } from "./connecting.js";
import { noShardOption, shardOption } from "./shards.js";

const MANY = 1_000_000;

const runningOption = new Option(
  "--running <file>",
  "compare with this running configuration, not the router",
).conflicts("target");

export function selecting(command: Command): Command {
  return command
    .option("--device <name>", "only this device, or those that match this glob; may be repeated", collect)
    .option("--label <key=value>", "only the devices with this label; may be repeated", collect);
}

function comparing(name: string): Command {
  return selecting(connecting(name))
    .option("--target <url>", "reach the one device at ssh://user@host:port")
    .option("--prune", "remove QoS that the policy does not declare")
    .option("--concurrency <routers>", "how many at once (default: 8 to read, 1 to change)", wholeNumber(1, 1000));
}

function guarded(command: Command): Command {
  const { maxRemovals, maxRemovalPercent } = removalDefaults;
  return command
    .option("--max-removals <objects>", "the guard's limit for a router", wholeNumber(0, MANY), maxRemovals)
    .option(
      "--max-removal-percent <percent>",
      "its other limit; a plan may pass one",
      wholeNumber(0, 100),
      maxRemovalPercent,
    )
    .option("--allow-mass-removal", "let a plan pass both")
    .option("--allow-interruption", "let a step interrupt traffic")
    .option(
      "--skip-unreadable",
      "leave out the objects whose lines on the router cannot be read; apply then exits with 2",
    );
}

const POLICY = "a YAML file, or a folder of them";

export function definePolicyCommands(): void {
  selecting(program.command("validate"))
    .description("check policies, or running configurations, without a router")
    .argument("<path...>", "YAML files, folders of them, or running configurations")
    .addOption(shardOption())
    .addOption(platformOption("the platform, where a file does not tell it"))
    .addOption(dialectOption())
    .action((paths: string[], options: ValidateOptions) =>
      run(async (output) => (await import("../commands/validate/run.js")).validate(paths, options, output)),
    );

  connecting("import")
    .description("write a router's QoS as a policy")
    .argument("<source>", "a running configuration, or ssh://user@host:port")
    .addOption(platformOption("the platform of a file"))
    .option("--device <name>", "the device's name in the policy (default: the router's host name)")
    .action((source: string, options: ImportOptions) =>
      run(async (output) => (await import("../commands/import/run.js")).importPolicy(source, options, output)),
    );

  selecting(program.command("render"))
    .description("print the QoS configuration that a policy stands for")
    .argument("<policy>", POLICY)
    .addOption(shardOption())
    .action((path: string, options: Selection) =>
      run(async (output) => (await import("../commands/render/run.js")).render(path, options, output)),
    );

  const showing = (name: "plan" | "drift", command: Command): Command =>
    command
      .argument("<policy>", POLICY)
      .addOption(shardOption())
      .addOption(runningOption)
      .action((path: string, options: PlanOptions) =>
        run(async (output) => (await import("../commands/plan/run.js")).showPlan(name, path, options, output)),
      );

  showing("plan", guarded(comparing("plan")))
    .description("show the exact commands, their impact and their undo")
    .addOption(
      new Option("--out <file>", "write a plan that is bound to the routers as they are now").conflicts("shard"),
    )
    .option("--skip-unreachable", "only warn of routers that cannot be read, and leave them out of the plan");
  showing("drift", comparing("drift")).description("exit with 2 if a router differs from the policy");

  guarded(comparing("apply"))
    .description("plan, ask, apply, read back and save")
    .argument("[policy]", POLICY)
    .addOption(noShardOption())
    .option("--plan <file>", "run just this plan, or refuse if a router has moved")
    .option("-y, --yes", "do not ask")
    .option("--no-save", "leave the startup configuration as it is")
    .option("--canary <count|name>", "how many routers go first, or which; 0 for none", "1")
    .option("--wave-size <routers>", "how many go in each wave after it (default: --concurrency)", wholeNumber(1, MANY))
    .option("--pause <seconds>", "wait after the canary, and between waves", wholeNumber(0, 86_400), 0)
    .option("--skip-unreachable", "change the other routers, although some cannot be read")
    .action((path: string | undefined, options: ApplyOptions) =>
      run(async (output) => (await import("../commands/apply/run.js")).apply(path, options, output)),
    );
}
