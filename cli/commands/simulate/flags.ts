import { InvalidArgumentError, Option } from "commander";
import { collect, run, wholeNumber } from "../../program.js";
import type { SimulateOptions } from "./run.js";
import { analysing, assuming } from "../../flags/analysis-input.js";

function seconds(text: string): number {
  const [, amount, unit] = /^(\d{1,6}(?:\.\d{1,6})?) ?(ms|s)?$/.exec(text) ?? [];
  if (Number(amount) > 0) return Number(amount) / (unit === "ms" ? 1000 : 1);
  throw new InvalidArgumentError("It must be a time above 0, such as 2s or 50ms.");
}

export function defineSimulate(): void {
  const command = analysing("simulate")
    .description("tell what each flow gets of a port, and what limits it, without a router")
    .option("--offer <key=value,...>", "a flow, such as vlan=100,priority=5,rate=50Mbps; may be repeated", collect)
    .option("--traffic <file>", "a YAML file of flows; may be repeated", collect)
    .option("--out <port>", "the port that flows leave by, unless they name one")
    .option("--in <port>", "the port that flows arrive on, unless they name one")
    .option("--packets", "simulate each packet, for bursts, WRED, queue depth and delay")
    .addOption(
      new Option("--seed <number>", "the seed of that run (default: 1)")
        .argParser(wholeNumber(0, 2 ** 32 - 1))
        .implies({ packets: true }),
    )
    .addOption(
      new Option("--duration <time>", "how long it lasts, from an idle router (default: until the rates settle)")
        .argParser(seconds)
        .implies({ packets: true }),
    );
  assuming(command)
    .addHelpText(
      "after",
      "\nKeys of a flow: rate, name, in, out, vlan, inner-vlan, isid, ve, vrf, dscp, pcp, dei, exp, priority, dp, kind,\n" +
        "packet-size, burst, protocol, source, destination, source-port, destination-port, source-mac, destination-mac.",
    )
    .action((source: string, options: SimulateOptions) =>
      run(async (output) => (await import("./run.js")).simulate(source, options, output)),
    );
}
