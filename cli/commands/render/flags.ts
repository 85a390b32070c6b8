import type { RenderOptions } from "../../../provider/engine.js";
import { type FlagsFor, selecting } from "../../flags/selection.js";
import { shardOption } from "../../flags/shards.js";
import { POLICY } from "../../flags/values.js";
import { program, run } from "../../program.js";

export function defineRender(): void {
  selecting(program.command("render"))
    .description("print a policy as router configuration, without a router")
    .argument("<policy>", POLICY)
    .addOption(shardOption())
    .action((path: string, flags: FlagsFor<RenderOptions>) =>
      run(async (output) => (await import("./run.js")).runRender(path, flags, output)),
    );
}
