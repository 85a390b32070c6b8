import { type Filter, internal, type StatsOptions } from "../../../provider/engine.js";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { filterFrom, type LookupFlags } from "../../flags/lookup.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { metricsOf } from "./metrics.js";
import { asJson, asText, fleetVerdict } from "./view.js";
import { withEarlyEnd } from "./waiting.js";

export type StatsFlags = FlagsFor<Omit<StatsOptions, "kinds" | "ports" | keyof Filter>> &
  LookupFlags & {
    readonly kind?: readonly string[];
    readonly port?: readonly string[];
    readonly zeros?: boolean;
  };

function refuseConflicts({ clear, interval }: StatsFlags, { format }: Output): void {
  const refuse = (message: string, hint: string): never => {
    throw new NetironError("INVALID_VALUE", message, hint);
  };
  if (clear && format === "sarif")
    refuse("SARIF holds no counters, so --clear would lose them.", "Use --format text, json or prometheus.");
  if (clear && interval !== undefined)
    refuse(
      "--interval prints rates, so --clear would lose the totals.",
      "Leave --clear out: the rates do not need it.",
    );
  if (format === "prometheus" && interval !== undefined)
    refuse("Prometheus takes totals, and works out the rates itself.", "Leave --interval out, or use --format json.");
}

export async function runStats(source: string, flags: StatsFlags, output: Output): Promise<ExitCode> {
  refuseConflicts(flags, output);
  const { kind, port, zeros = false, ...options } = filterFrom(selectionFrom(flags));
  const kinds = kind?.flatMap((list) => list.split(","));
  const stats = await internal.stats();
  const devices = await withEarlyEnd(output, (waiting) =>
    stats(source, { ...options, ...waiting, kinds, ports: port }),
  );

  const view = { showsZeros: zeros, showsAbsent: kinds !== undefined, hasRates: options.interval !== undefined };
  output.text([
    ...devices.flatMap((device, index) => [...(index > 0 ? [""] : []), ...asText(device, view)]),
    ...(view.hasRates && devices.length > 1 ? ["", fleetVerdict(devices)] : []),
  ]);
  output.json({ devices: devices.map((device) => asJson(device, view.hasRates)) });
  output.metrics(() => metricsOf(devices));
  output.report(devices.flatMap(({ diagnostics }) => diagnostics));
  const isWhole = !output.hasErrors && devices.every(({ status }) => status === "read");
  return isWhole ? exitCodes.done : exitCodes.failed;
}
