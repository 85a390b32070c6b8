import { runLimits } from "../../../schema/values/run-limits.js";
import { comparing, guarded } from "../../flags/connecting.js";
import { noShardOption } from "../../flags/shards.js";
import { POLICY, wholeNumber } from "../../flags/values.js";
import { run } from "../../program.js";
import type { ApplyFlags } from "./run.js";

export function defineApply(): void {
  guarded(comparing("apply", "8 to read, 1 to change"))
    .description("make the routers match a policy: show the plan, ask, send it, read it back and save")
    .argument("[policy]", POLICY)
    .addOption(noShardOption())
    .option("--plan <file>", 'run a plan saved by "plan --out"; refuse if a router has changed since')
    .option("-y, --yes", "apply without asking")
    .option("--no-save", 'do not send "write memory", so that a reload takes the change back')
    .option("--canary <count|name>", "the routers to change first: a count, a name or a glob; 0 for none", "1")
    .option(
      "--wave-size <routers>",
      "how many routers to change in each wave after the canary (default: --concurrency)",
      wholeNumber(runLimits.waveSize),
    )
    .option("--pause <seconds>", "wait this long after the canary, and between waves", wholeNumber(runLimits.pause), 0)
    .option("--skip-unreachable", "change the other routers even if some cannot be read")
    .action((path: string | undefined, flags: ApplyFlags) =>
      run(async (output) => (await import("./run.js")).runApply(path, flags, output)),
    );
}
