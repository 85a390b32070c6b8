import { changing } from "../../flags/changing.js";
import { comparing, guarded } from "../../flags/connecting.js";
import { noShardOption } from "../../flags/shards.js";
import { POLICY } from "../../flags/values.js";
import { run } from "../../program.js";
import type { ApplyFlags } from "./run.js";

export function defineApply(): void {
  changing(guarded(comparing("apply", "8 to read, 1 to change")))
    .description("make the routers match a policy: show the plan, ask, send it, read it back and save")
    .argument("[policy]", POLICY)
    .addOption(noShardOption())
    .option("--plan <file>", 'run a plan saved by "plan --out"; refuse if a router has changed since')
    .action((path: string | undefined, flags: ApplyFlags) =>
      run(async (output) => (await import("./run.js")).runApply(path, flags, output)),
    );
}
