import { analysing, assuming } from "../../flags/analysis-input.js";
import { shardOption } from "../../flags/shards.js";
import { program, run } from "../../program.js";
import type { ReportFlags } from "./run.js";

export function defineReport(): void {
  assuming(analysing("report"))
    .description("write one HTML page of rates, maps, WRED curves and capacity")
    .addOption(shardOption())
    .option("--out <file>", "write the page to this file (default: standard output)")
    .action((source: string, flags: ReportFlags) =>
      run(async (output) => (await import("./run.js")).runReport(source, flags, output, program.version() ?? "")),
    );
}
