import type { ForgetOptions } from "../../../provider/engine.js";
import { messageOption } from "../../flags/changing.js";
import type { FlagsFor } from "../../flags/selection.js";
import { collect, POLICY } from "../../flags/values.js";
import { program, run } from "../../program.js";

export function defineForget(): void {
  program
    .command("forget")
    .description("drop a router from the state, and leave its QoS as it is")
    .argument("<policy>", POLICY)
    .requiredOption("--device <name>", "the router's name in the state; may be repeated", collect)
    .addOption(messageOption())
    .action((path: string, flags: FlagsFor<ForgetOptions>) =>
      run(async (output) => (await import("./run.js")).runForget(path, flags, output)),
    );
}
