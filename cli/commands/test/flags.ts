import type { TestOptions } from "../../../provider/engine.js";
import { analysing } from "../../flags/analysis-input.js";
import type { FlagsFor } from "../../flags/selection.js";
import { shardOption } from "../../flags/shards.js";
import { run } from "../../program.js";

export function defineTest(): void {
  analysing("test")
    .description("check that a policy, or with --live its routers, meet the expectations written in it")
    .addOption(shardOption())
    .action((path: string, flags: FlagsFor<TestOptions>) =>
      run(async (output) => (await import("./run.js")).runTest(path, flags, output)),
    );
}
