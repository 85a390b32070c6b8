import type { HistoryOptions } from "../../../provider/engine.js";
import { runLimits, RUNS_LISTED } from "../../../schema/values/run-limits.js";
import { type FlagsFor, selecting } from "../../flags/selection.js";
import { POLICY, wholeNumber } from "../../flags/values.js";
import { program, run } from "../../program.js";

export function defineHistory(): void {
  selecting(program.command("history"))
    .description("show who changed what, when and why; connect to no router")
    .argument("<policy>", POLICY)
    .option("--run <id>", "show this run, with each router's commands")
    .option(
      "--object <words>",
      'only the changes of this service, customer, entry or object, such as acme or "VLAN 100 on 1/1"',
    )
    .option("--limit <runs>", "the most runs to list", wholeNumber(runLimits.limit), RUNS_LISTED)
    .action((path: string, flags: FlagsFor<HistoryOptions>) =>
      run(async (output) => (await import("./run.js")).runHistory(path, flags, output)),
    );
}
