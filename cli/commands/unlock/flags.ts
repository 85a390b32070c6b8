import type { UnlockOptions } from "../../../provider/engine.js";
import { messageOption } from "../../flags/changing.js";
import { POLICY } from "../../flags/values.js";
import { program, run } from "../../program.js";

export function defineUnlock(): void {
  program
    .command("unlock")
    .description("break the locks that a killed run has left in the state")
    .argument("<policy>", POLICY)
    .option("--run <id>", "the run, as the error names it; make sure that it has ended")
    .addOption(messageOption())
    .action((path: string, flags: UnlockOptions) =>
      run(async (output) => (await import("./run.js")).runUnlock(path, flags, output)),
    );
}
