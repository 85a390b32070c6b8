import { Option } from "commander";
import type { PlanOptions } from "../../../provider/engine.js";
import { comparing, guarded } from "../../flags/connecting.js";
import type { FlagsFor } from "../../flags/selection.js";
import { POLICY } from "../../flags/values.js";
import { run } from "../../program.js";
import { withBackups } from "./backup-flags.js";

export function definePlan(): void {
  withBackups(guarded(comparing("plan")))
    .description("show the commands that would make the routers match a policy, and their undo; change nothing")
    .argument("<policy>", POLICY)
    .addOption(new Option("--out <file>", 'save the plan in this file, for "apply --plan"').conflicts("shard"))
    .option("--skip-unreachable", "only warn of a router that cannot be read, and leave it out of the plan")
    .action((path: string, flags: FlagsFor<PlanOptions>) =>
      run(async (output) => (await import("./run.js")).runPlan(path, flags, output)),
    );
}
