import { InvalidArgumentError, Option } from "commander";
import { sideEffects } from "../../../simulator/side-effects.js";
import { namedSpellings } from "../../../simulator/spelling/named.js";
import type { FaultRule } from "../../../simulator/terminal/fault-rules.js";
import { type Fault, faults } from "../../../simulator/terminal/options.js";
import { quirks } from "../../../simulator/terminal/quirks.js";
import { collect, platformOption, program, run, wholeNumber } from "../../program.js";
import type { SimOptions } from "./run.js";

const FAULT_KINDS = [...faults, "stall=MS", "answer=TEXT"].join(", ");

function parseFault(kind: string): Fault | undefined {
  const [, ms, answer] = /^(?:stall=(\d{1,9})|answer=(.+))$/s.exec(kind) ?? [];
  if (ms !== undefined) return { stallMs: Number(ms) };
  if (answer !== undefined) return { answer: answer.replaceAll("\\n", "\n") };
  return faults.find((known) => known === kind);
}

function collectFault(text: string, earlier: FaultRule[] = []): FaultRule[] {
  // An answer often has a colon of its own.
  const colon = text.startsWith("answer=") ? text.lastIndexOf(":") : text.indexOf(":");
  const fault = colon < 0 ? undefined : parseFault(text.slice(0, colon));
  const pattern = text.slice(colon + 1);
  if (fault && pattern !== "") return [...earlier, { fault, pattern }];
  throw new InvalidArgumentError(`It must be KIND:PATTERN, where KIND is one of ${FAULT_KINDS}.`);
}

export function defineSim(): void {
  program
    .command("sim")
    .description("serve a simulated router over SSH on loopback")
    .option("--config <file>", "start from this running configuration, which is never written")
    .addOption(platformOption("the platform (default: that of --config, else mlx)"))
    .option("--module <slot=keyword>", "a line card; may be repeated", collect)
    .option("--port <number>", "the port; 0 takes a free one", wholeNumber(0, 65535), 2222)
    .option("--latency <ms>", "delay each reply", wholeNumber(0, 60_000), 0)
    .option("--state <file>", "keep the router in this file between runs")
    .option("--traffic <file>", "move the counters as if these flows were passing")
    .option(
      "--traffic-seconds <seconds>",
      "run them this long under each configuration, not by the clock",
      wholeNumber(1, 1_000_000_000),
    )
    .option("--host-key <file>", "keep the host key in this file, which is made if it is missing")
    .option("--authorized-keys <file>", "let these public keys log in")
    .option("--legacy-algorithms", "offer only the SSH algorithms of older firmware")
    .addOption(
      new Option("--quirk <name...>", "make the terminal difficult; may be repeated").choices(Object.keys(quirks)),
    )
    .option(
      "--spelling <name|file>",
      `print or take lines in another way: a file of rules, or ${Object.keys(namedSpellings).join(", ")}; may be repeated`,
      collect,
    )
    .addOption(new Option("--side-effect <name...>", "make a command do more than it says").choices(sideEffects))
    .option(
      "--fault <kind:pattern>",
      `${FAULT_KINDS}: at the first line that contains the pattern; may be repeated`,
      collectFault,
    )
    .option("--fault-always <kind:pattern>", "the same at every such line", collectFault)
    .action((options: SimOptions) => run(async (output) => (await import("./run.js")).sim(options, output)));
}
