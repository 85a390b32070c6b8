#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, InvalidArgumentError, Option } from "commander";
import { NetironError } from "../schema/diagnostics.js";
import { withoutSecrets } from "../schema/format-diagnostic.js";
import { platforms } from "../schema/hardware.js";
import type { ApplyOptions } from "./apply.js";
import type { FleetOptions } from "./fleet.js";
import type { ImportOptions } from "./import.js";
import { type ExitCode, exitCodes, type Format, Output } from "./output.js";
import type { SimOptions } from "./sim.js";
import type { ValidateOptions } from "./validate.js";

// Each command's module is loaded when it runs, so that none pays for another's dependencies.

const { version } = createRequire(import.meta.url)("pulumi-netiron/package.json") as { version: string };

const program = new Command("netiron")
  .description("QoS as code for Brocade/Extreme NetIron routers")
  .version(version)
  .addOption(new Option("--format <format>", "the form of the results").choices(["text", "json"]).default("text"))
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (message, write) => write(withoutSecrets(message)) })
  .addHelpText(
    "after",
    "\nExit codes: 0 done; 1 refused or failed, the router as it was; 2 drift; 3 a router needs attention.",
  );

async function run(command: (output: Output) => Promise<ExitCode>): Promise<void> {
  const output = new Output(program.opts<{ format: Format }>().format);
  try {
    process.exitCode = await command(output);
  } catch (error) {
    if (!(error instanceof NetironError)) throw error;
    output.report([error.diagnostic]);
    process.exitCode = exitCodes.failed;
  }
  output.finish();
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function wholeNumberUpTo(max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 0 to ${max}.`);
  };
}

const platformOption = (description: string): Option =>
  new Option("--platform <platform>", description).choices(platforms);
const deviceOption = new Option("--device <name>", "only this device; may be repeated").argParser(collect);
const runningOption = new Option(
  "--running <file>",
  "compare with this running configuration, not the router",
).conflicts("target");

function connecting(name: string): Command {
  return program
    .command(name)
    .option("--accept-new-host-key", "record a host key that is not known yet")
    .option("--legacy-algorithms", "also offer the SSH algorithms of older firmware");
}

function comparing(name: string): Command {
  return connecting(name)
    .argument("<policy>", "a YAML file, or a folder of them")
    .addOption(deviceOption)
    .option("--target <url>", "reach the one device at ssh://user@host:port")
    .option("--prune", "remove QoS that the policy does not declare");
}

program
  .command("validate")
  .description("check policies, or running configurations, without a router")
  .argument("<path...>", "YAML files, folders of them, or running configurations")
  .addOption(platformOption("the platform, where a file does not tell it"))
  .addOption(deviceOption)
  .action((paths: string[], options: ValidateOptions) =>
    run(async (output) => (await import("./validate.js")).validate(paths, options, output)),
  );

connecting("import")
  .description("write a router's QoS as a policy")
  .argument("<source>", "a running configuration, or ssh://user@host:port")
  .addOption(platformOption("the platform of a file"))
  .option("--device <name>", "the device's name in the policy (default: the router's host name)")
  .action((source: string, options: ImportOptions) =>
    run(async (output) => (await import("./import.js")).importPolicy(source, options, output)),
  );

program
  .command("render")
  .description("print the QoS configuration that a policy stands for")
  .argument("<policy>", "a YAML file, or a folder of them")
  .addOption(deviceOption)
  .action((path: string, options: FleetOptions) =>
    run(async (output) => (await import("./render.js")).render(path, options, output)),
  );

for (const [name, description] of [
  ["plan", "show the exact commands, their impact and their undo"],
  ["drift", "exit with 2 if a router differs from the policy"],
] as const) {
  comparing(name)
    .description(description)
    .addOption(runningOption)
    .action((path: string, options: FleetOptions) =>
      run(async (output) => (await import("./plan.js")).showPlan(name, path, options, output)),
    );
}

comparing("apply")
  .description("plan, ask, apply, read back and save")
  .option("-y, --yes", "do not ask")
  .action((path: string, options: ApplyOptions) =>
    run(async (output) => (await import("./apply.js")).apply(path, options, output)),
  );

program
  .command("sim")
  .description("serve a simulated router over SSH on loopback")
  .option("--config <file>", "start from this running configuration, which is never written")
  .addOption(platformOption("the platform (default: that of --config, else mlx)"))
  .option("--module <slot=keyword>", "a line card; may be repeated", collect)
  .option("--port <number>", "the port; 0 takes a free one", wholeNumberUpTo(65535), 2222)
  .option("--latency <ms>", "delay each reply", wholeNumberUpTo(60_000), 0)
  .option("--state <file>", "keep the router in this file between runs")
  .option("--host-key <file>", "keep the host key in this file, which is made if it is missing")
  .option("--authorized-keys <file>", "let these public keys log in")
  .option("--legacy-algorithms", "offer only the SSH algorithms of older firmware")
  .action((options: SimOptions) => run(async (output) => (await import("./sim.js")).sim(options, output)));

// A reader such as `head` may leave early, and that must not end a change half way.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

await program.parseAsync();
