import type { DriftOptions } from "../../../provider/engine.js";
import { comparing } from "../../flags/connecting.js";
import type { FlagsFor } from "../../flags/selection.js";
import { POLICY } from "../../flags/values.js";
import { run } from "../../program.js";
import { withBackups } from "../plan/backup-flags.js";

export function defineDrift(): void {
  withBackups(comparing("drift"))
    .description("show where the routers differ from a policy, and exit with 2 if any does")
    .argument("<policy>", POLICY)
    .action((path: string, flags: FlagsFor<DriftOptions>) =>
      run(async (output) => (await import("./run.js")).runDrift(path, flags, output)),
    );
}
