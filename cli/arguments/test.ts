import { run } from "../program.js";
import type { SubjectOptions } from "../subject.js";
import { shardOption } from "./shards.js";
import { analysing } from "./subject.js";

export function defineTest(): void {
  analysing("test")
    .description("check a policy's expectations, without a router")
    .addOption(shardOption())
    .action((path: string, options: SubjectOptions) =>
      run(async (output) => (await import("../test.js")).testPolicy(path, options, output)),
    );
}
