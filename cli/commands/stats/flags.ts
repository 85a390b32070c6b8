import { kindNames } from "../../../provider/stats/index.js";
import { reaching } from "../../flags/connecting.js";
import { lookingUp } from "../../flags/lookup.js";
import { shardOption } from "../../flags/shards.js";
import { collect } from "../../flags/values.js";
import { run } from "../../program.js";
import type { StatsFlags } from "./run.js";

export function defineStats(): void {
  lookingUp(reaching("stats"))
    .description("read the routers' QoS counters, or tell what is dropping now")
    .argument("<source>", "a policy's YAML file or folder, or one router as ssh://user@host:port")
    .addOption(shardOption())
    .option("--kind <kind,...>", `read only these counters: ${kindNames.join(", ")}; may be repeated`, collect)
    .option("--port <ports>", 'read only these ports, such as 1/1, 1/1-4 or "lag NAME"; may be repeated', collect)
    .option("--from <ports>", "also read the queues from these ingress ports to each --port; may be repeated", collect)
    .option("--zeros", "also show the rows in which every counter is 0")
    .option("--clear", "reset the counters after reading them")
    .action((source: string, flags: StatsFlags) =>
      run(async (output) => (await import("./run.js")).runStats(source, flags, output)),
    );
}
