import { InvalidArgumentError, Option } from "commander";
import { type Fault, type FaultRule, faults, namedSpellings, quirks, sideEffects } from "../../../simulator/index.js";
import { collect, platformOption, wholeNumber } from "../../flags/values.js";
import { program, run } from "../../program.js";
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
    .description("run a simulated router that takes SSH logins on 127.0.0.1")
    .option("--config <file>", "start from this running configuration; the file is never changed")
    .addOption(platformOption("the platform (default: that of --config, else mlx)"))
    .option("--module <slot=keyword>", "a line card, such as 1=ni-mlx-8-port-10g-m; may be repeated", collect)
    .option(
      "--port <number>",
      "the TCP port to listen on; 0 takes a free one",
      wholeNumber({ min: 0, max: 65535 }),
      2222,
    )
    .option("--latency <ms>", "delay each reply by this many milliseconds", wholeNumber({ min: 0, max: 60_000 }), 0)
    .option("--state <file>", "keep the router in this file between runs")
    .option("--traffic <file>", "move the counters as if these flows were passing")
    .option(
      "--traffic-seconds <seconds>",
      "count this many seconds of --traffic for each configuration, in place of real time",
      wholeNumber({ min: 1, max: 1_000_000_000 }),
    )
    .option("--host-key <file>", "keep the host key in this file, which is made if it is missing")
    .option("--authorized-keys <file>", "let these public keys log in")
    .option("--legacy-algorithms", "offer only the SSH algorithms of older firmware")
    .addOption(
      new Option("--quirk <name...>", "make the terminal misbehave in this way; may be repeated").choices(
        Object.keys(quirks),
      ),
    )
    .option(
      "--spelling <name|file>",
      `print or take lines in another way: a file of rules, or ${Object.keys(namedSpellings).join(", ")}; may be repeated`,
      collect,
    )
    .addOption(new Option("--side-effect <name...>", "make a command also change other lines").choices(sideEffects))
    .option(
      "--fault <kind:pattern>",
      `fail at the first line that contains the pattern; the kinds are ${FAULT_KINDS}; may be repeated`,
      collectFault,
    )
    .option("--fault-always <kind:pattern>", "as --fault, but at every line that contains the pattern", collectFault)
    .action((options: SimOptions) => run(async (output) => (await import("./run.js")).runSim(options, output)));
}
