import { Option } from "commander";
import { wholeNumber } from "../../flags/values.js";
import { program, run } from "../../program.js";
import type { InitOptions } from "./run.js";

/** GitLab runs at most 200 copies of a job. */
const SHARDS = { min: 1, max: 200 };

export function defineInit(): void {
  program
    .command("init")
    .description("make a policy repo, with its state in git, guards, CI pipelines and a Pulumi project")
    .argument("[folder]", "the folder to make it in; files that exist are left as they are", ".")
    .addOption(
      new Option("--ci <forge>", "write only this forge's pipelines (default: both)").choices(["github", "gitlab"]),
    )
    .option("--shards <jobs>", "split the plan of a pull request, and drift, over this many jobs", wholeNumber(SHARDS))
    .option("--package <spec>", "where the repo installs pulumi-netiron from (default: a tarball that init puts in it)")
    .action((folder: string, options: InitOptions) =>
      run(async (output) => (await import("./run.js")).runInit(folder, options, output)),
    );
}
