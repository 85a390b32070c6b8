import { Option } from "commander";
import type { PlanOptions } from "../../../provider/engine.js";
import { comparing, guarded, runningOption } from "../../flags/connecting.js";
import type { FlagsFor } from "../../flags/selection.js";
import { shardOption } from "../../flags/shards.js";
import { POLICY } from "../../flags/values.js";
import { run } from "../../program.js";

export function definePlan(): void {
  guarded(comparing("plan"))
    .description("show the commands that would make the routers match a policy, and their undo; change nothing")
    .argument("<policy>", POLICY)
    .addOption(shardOption())
    .addOption(runningOption())
    .addOption(new Option("--out <file>", 'save the plan in this file, for "apply --plan"').conflicts("shard"))
    .option("--skip-unreachable", "only warn of a router that cannot be read, and leave it out of the plan")
    .action((path: string, flags: FlagsFor<PlanOptions>) =>
      run(async (output) => (await import("./run.js")).runPlan(path, flags, output)),
    );
}
