import type { InitOptions } from "./run.js";
import { program, run } from "../../program.js";

export function defineInit(): void {
  program
    .command("init")
    .description("make a policy repo, with a Pulumi project and CI pipelines")
    .argument("[folder]", "the folder to make it in; files that exist are left as they are", ".")
    .option("--package <spec>", "where the repo installs pulumi-netiron from (default: a tarball that init puts in it)")
    .action((folder: string, options: InitOptions) =>
      run(async (output) => (await import("./run.js")).runInit(folder, options, output)),
    );
}
