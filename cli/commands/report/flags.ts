import { program, run } from "../../program.js";
import type { ReportOptions } from "./run.js";
import { shardOption } from "../../flags/shards.js";
import { analysing, assuming } from "../../flags/analysis-input.js";

export function defineReport(): void {
  assuming(analysing("report"))
    .description("write one HTML page of rates, maps, WRED curves and capacity")
    .addOption(shardOption())
    .option("--out <file>", "where to (default: standard output)")
    .action((source: string, options: ReportOptions) =>
      run(async (output) => (await import("./run.js")).report(source, options, output, program.version() ?? "")),
    );
}
