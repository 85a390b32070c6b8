import { type Command, Option } from "commander";
import type { ApplyOptions } from "../apply.js";
import type { FleetOptions } from "../fleet.js";
import type { ImportOptions } from "../import.js";
import { collect, platformOption, program, run } from "../program.js";
import type { ValidateOptions } from "../validate.js";
import { connecting } from "./connecting.js";

const deviceOption = new Option("--device <name>", "only this device; may be repeated").argParser(collect);
const runningOption = new Option(
  "--running <file>",
  "compare with this running configuration, not the router",
).conflicts("target");

function comparing(name: string): Command {
  return connecting(name)
    .argument("<policy>", "a YAML file, or a folder of them")
    .addOption(deviceOption)
    .option("--target <url>", "reach the one device at ssh://user@host:port")
    .option("--prune", "remove QoS that the policy does not declare");
}

export function definePolicyCommands(): void {
  program
    .command("validate")
    .description("check policies, or running configurations, without a router")
    .argument("<path...>", "YAML files, folders of them, or running configurations")
    .addOption(platformOption("the platform, where a file does not tell it"))
    .addOption(deviceOption)
    .action((paths: string[], options: ValidateOptions) =>
      run(async (output) => (await import("../validate.js")).validate(paths, options, output)),
    );

  connecting("import")
    .description("write a router's QoS as a policy")
    .argument("<source>", "a running configuration, or ssh://user@host:port")
    .addOption(platformOption("the platform of a file"))
    .option("--device <name>", "the device's name in the policy (default: the router's host name)")
    .action((source: string, options: ImportOptions) =>
      run(async (output) => (await import("../import.js")).importPolicy(source, options, output)),
    );

  program
    .command("render")
    .description("print the QoS configuration that a policy stands for")
    .argument("<policy>", "a YAML file, or a folder of them")
    .addOption(deviceOption)
    .action((path: string, options: FleetOptions) =>
      run(async (output) => (await import("../render.js")).render(path, options, output)),
    );

  for (const [name, description] of [
    ["plan", "show the exact commands, their impact and their undo"],
    ["drift", "exit with 2 if a router differs from the policy"],
  ] as const) {
    comparing(name)
      .description(description)
      .addOption(runningOption)
      .action((path: string, options: FleetOptions) =>
        run(async (output) => (await import("../plan.js")).showPlan(name, path, options, output)),
      );
  }

  comparing("apply")
    .description("plan, ask, apply, read back and save")
    .option("-y, --yes", "do not ask")
    .action((path: string, options: ApplyOptions) =>
      run(async (output) => (await import("../apply.js")).apply(path, options, output)),
    );
}
