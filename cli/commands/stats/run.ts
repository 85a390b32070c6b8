import { readStats, type StatsOptions } from "../../../provider/stats/index.js";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { metricsOf } from "./metrics.js";
import { asJson, asText } from "./view.js";

export type StatsFlags = FlagsFor<Omit<StatsOptions, "kinds" | "ports">> & {
  readonly kind?: readonly string[];
  readonly port?: readonly string[];
  readonly zeros?: boolean;
};

export async function runStats(source: string, flags: StatsFlags, output: Output): Promise<ExitCode> {
  const { kind, port, zeros = false, ...options } = selectionFrom(flags);
  if (options.clear && output.format === "sarif") {
    const message = "SARIF holds no counters, so --clear would lose them.";
    throw new NetironError("INVALID_VALUE", message, "Use --format text, json or prometheus.");
  }
  const kinds = kind?.flatMap((list) => list.split(","));
  const { errors, devices } = await readStats(source, { ...options, kinds, ports: port });
  output.report(errors);
  if (errors.length > 0) return exitCodes.failed;

  const view = { showsZeros: zeros, showsAbsent: kinds !== undefined };
  output.text(devices.flatMap((device, index) => [...(index > 0 ? [""] : []), ...asText(device, view)]));
  output.json({ devices: devices.map(asJson) });
  output.metrics(() => metricsOf(devices));
  output.report(devices.flatMap(({ diagnostics }) => diagnostics));
  const isWhole = !output.hasErrors && devices.every(({ status }) => status === "read");
  return isWhole ? exitCodes.done : exitCodes.failed;
}
