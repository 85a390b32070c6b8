import type { InitOptions } from "./run.js";
import { program, run } from "../../program.js";

export function defineInit(): void {
  program
    .command("init")
    .description("make a policy repo, with a Pulumi project and CI pipelines")
    .argument("[folder]", "where to; files that exist are left as they are", ".")
    .option("--package <spec>", "where npm gets pulumi-netiron (default: a copy in the repo)")
    .action((folder: string, options: InitOptions) =>
      run(async (output) => (await import("./run.js")).init(folder, options, output)),
    );
}
