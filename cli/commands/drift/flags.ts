import type { DriftOptions } from "../../../provider/engine.js";
import { comparing, runningOption } from "../../flags/connecting.js";
import type { FlagsFor } from "../../flags/selection.js";
import { shardOption } from "../../flags/shards.js";
import { POLICY } from "../../flags/values.js";
import { run } from "../../program.js";

export function defineDrift(): void {
  comparing("drift")
    .description("show where the routers differ from a policy, and exit with 2 if any does")
    .argument("<policy>", POLICY)
    .addOption(shardOption())
    .addOption(runningOption())
    .action((path: string, flags: FlagsFor<DriftOptions>) =>
      run(async (output) => (await import("./run.js")).runDrift(path, flags, output)),
    );
}
