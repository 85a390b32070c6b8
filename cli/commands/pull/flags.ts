import type { PullOptions } from "../../../provider/engine.js";
import { reaching, runningOption } from "../../flags/connecting.js";
import type { FlagsFor } from "../../flags/selection.js";
import { POLICY } from "../../flags/values.js";
import { run } from "../../program.js";

export function definePull(): void {
  reaching("pull")
    .description("write the routers' hand changes into a policy's files, and exit with 2 if any is left out")
    .argument("<policy>", POLICY)
    .addOption(runningOption())
    .option("--unmanaged", "also take in the QoS that the policy does not declare, as new entries")
    .option("--dry-run", "show the edits, and write no file")
    .action((path: string, flags: FlagsFor<PullOptions>) =>
      run(async (output) => (await import("./run.js")).runPull(path, flags, output)),
    );
}
