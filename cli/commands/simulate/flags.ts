import { InvalidArgumentError, Option } from "commander";
import { runLimits } from "../../../schema/values/run-limits.js";
import { collect, wholeNumber } from "../../flags/values.js";
import { run } from "../../program.js";
import type { SimulateFlags } from "./run.js";
import { analysing, assuming } from "../../flags/analysis-input.js";

function seconds(text: string): number {
  const [, amount, unit] = /^(\d{1,6}(?:\.\d{1,6})?) ?(ms|s)?$/.exec(text) ?? [];
  if (Number(amount) > 0) return Number(amount) / (unit === "ms" ? 1000 : 1);
  throw new InvalidArgumentError("It must be a time above 0, such as 2s or 50ms.");
}

export function defineSimulate(): void {
  const command = analysing("simulate")
    .description("show the rate that each flow gets under load, and what limits it")
    .option("--offer <key=value,...>", "a flow, such as vlan=100,priority=5,rate=50Mbps; may be repeated", collect)
    .option("--traffic <file>", "a YAML file of flows; may be repeated", collect)
    .option("--out <port>", "the port that flows leave by, unless they name one")
    .option("--in <port>", "the port that flows arrive on, unless they name one")
    .option("--packets", "simulate each packet, to see bursts, WRED, queue depth and delay")
    .addOption(
      new Option("--seed <number>", "the random seed for --packets (default: 1)")
        .argParser(wholeNumber(runLimits.seed))
        .implies({ packets: true }),
    )
    .addOption(
      new Option(
        "--duration <time>",
        "how long --packets runs, such as 2s, starting from an idle router (default: until the rates settle)",
      )
        .argParser(seconds)
        .implies({ packets: true }),
    );
  assuming(command)
    .addHelpText(
      "after",
      "\nKeys of a flow: rate, name, in, out, vlan, inner-vlan, isid, ve, vrf, dscp, pcp, dei, exp, priority, dp, kind,\n" +
        "packet-size, burst, protocol, source, destination, source-port, destination-port, source-mac, destination-mac.",
    )
    .action((source: string, flags: SimulateFlags) =>
      run(async (output) => (await import("./run.js")).runSimulate(source, flags, output)),
    );
}
