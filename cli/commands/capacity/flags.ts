import type { CapacityOptions } from "../../../provider/engine.js";
import { analysing } from "../../flags/analysis-input.js";
import type { FlagsFor } from "../../flags/selection.js";
import { shardOption } from "../../flags/shards.js";
import { run } from "../../program.js";

export function defineCapacity(): void {
  analysing("capacity")
    .description("compare the rates that are sold on each port and LAG with its speed")
    .option("--port-speed <rate>", "the speed of every port (default: the speed of its module)")
    .addOption(shardOption())
    .action((source: string, flags: FlagsFor<CapacityOptions>) =>
      run(async (output) => (await import("./run.js")).runCapacity(source, flags, output)),
    );
}
