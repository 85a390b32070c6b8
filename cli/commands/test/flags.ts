import { run } from "../../program.js";
import type { SubjectOptions } from "../../../provider/fleet/analysis-input.js";
import { shardOption } from "../../flags/shards.js";
import { analysing } from "../../flags/analysis-input.js";

export function defineTest(): void {
  analysing("test")
    .description("check a policy's expectations, without a router")
    .addOption(shardOption())
    .action((path: string, options: SubjectOptions) =>
      run(async (output) => (await import("./run.js")).testPolicy(path, options, output)),
    );
}
