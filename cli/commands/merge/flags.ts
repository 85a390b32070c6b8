import { program, run } from "../../program.js";

export function defineMerge(): void {
  program
    .command("merge")
    .description("join the results of a plan, drift or validate that was split with --shard")
    .argument("<file...>", 'what each shard printed with "--format shard"')
    .action((files: string[]) => run(async (output) => (await import("./run.js")).runMerge(files, output)));
}
