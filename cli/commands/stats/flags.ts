import { Option } from "commander";
import { kindNames } from "../../../provider/stats/kind-names.js";
import { collect, run, wholeNumber } from "../../program.js";
import type { StatsOptions } from "./run.js";
import { connecting } from "../../flags/connecting.js";
import { selecting } from "../../flags/policies.js";
import { shardOption } from "../../flags/shards.js";

export function defineStats(): void {
  selecting(connecting("stats"))
    .description("read the QoS counters of routers, as a table, JSON or Prometheus text")
    .argument("<source>", "a YAML file, a folder of them, or ssh://user@host:port")
    .addOption(shardOption())
    .option("--target <url>", "reach the one device at ssh://user@host:port")
    .option("--concurrency <routers>", "how many at once (default: 8)", wholeNumber(1, 1000))
    .addOption(
      new Option("--kind <kind,...>", `only these counters: ${kindNames.join(", ")}; may be repeated`).argParser(
        collect,
      ),
    )
    .option("--port <ports>", 'only those of 1/1, 1/1-4 or "lag NAME"; may be repeated', collect)
    .option("--from <ports>", "also read the queues from these ports to each --port; may be repeated", collect)
    .option("--zeros", "keep the table's rows in which everything is 0")
    .option("--clear", "reset the counters after reading them")
    .action((source: string, options: StatsOptions) =>
      run(async (output) => (await import("./run.js")).stats(source, options, output)),
    );
}
