import type { ValidateOptions } from "../../../provider/engine.js";
import { type FlagsFor, selecting } from "../../flags/selection.js";
import { shardOption } from "../../flags/shards.js";
import { dialectOption, platformOption } from "../../flags/values.js";
import { program, run } from "../../program.js";

export function defineValidate(): void {
  selecting(program.command("validate"))
    .description("check a policy or a saved configuration against the hardware's limits, without a router")
    .argument("<path...>", "YAML files, folders of them, or saved running configurations")
    .addOption(shardOption())
    .addOption(platformOption("the platform, if a file does not state it"))
    .addOption(dialectOption())
    .action((paths: string[], flags: FlagsFor<ValidateOptions>) =>
      run(async (output) => (await import("./run.js")).runValidate(paths, flags, output)),
    );
}
