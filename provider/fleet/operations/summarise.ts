import { type DeviceSummary, summariseDevice } from "../../analysis/summary/device.js";
import { readInputs } from "../analysis-input.js";
import { runCall } from "../api/call.js";
import { analysisOptions, assumptionOptions } from "../api/check-options.js";
import type { Sharding, TraceOptions } from "../api/options.js";
import type { PolicySource } from "../api/results.js";
import { assumptionsIn } from "./trace.js";

export type SummaryOptions = TraceOptions & Sharding;
export type NamedSummary = DeviceSummary & { readonly name: string };

/** What the report shows of each device. */
export function summarise(source: PolicySource, options: SummaryOptions): Promise<NamedSummary[]> {
  return runCall(options, [...analysisOptions, ...assumptionOptions, "shard"], (call) => {
    const assumptions = assumptionsIn(options);
    const inputs = readInputs(source, options, call);
    return inputs.map(({ name, router }) => ({ name, ...summariseDevice(router, assumptions) }));
  });
}
