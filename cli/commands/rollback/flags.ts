import { Option } from "commander";
import { changing } from "../../flags/changing.js";
import { guarded, reaching } from "../../flags/connecting.js";
import { POLICY } from "../../flags/values.js";
import { run } from "../../program.js";
import type { RollbackFlags } from "./run.js";

export function defineRollback(): void {
  changing(guarded(reaching("rollback", "8 to read, 1 to change")))
    .description("take a run back on all its routers, or restore one router's QoS from a backup")
    .argument("<policy>", POLICY)
    .option("--run <id>", 'the run to take back, as "history" lists it (default: the last)')
    .addOption(new Option("--to <file>", "restore the QoS of this saved configuration instead").conflicts("run"))
    .option("--prune", "with --to, also remove the QoS that others have added since the backup")
    .action((path: string, flags: RollbackFlags) =>
      run(async (output) => (await import("./run.js")).runRollback(path, flags, output)),
    );
}
