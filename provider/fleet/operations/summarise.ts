import { type DeviceSummary, summariseDevice } from "../../analysis/summary/device.js";
import { readInputs } from "../analysis-input.js";
import { runCall } from "../api/call.js";
import { analysisOptions, assumptionOptions } from "../api/check-options.js";
import type { Sharding, TraceOptions } from "../api/options.js";
import type { PolicySource } from "../api/results.js";
import { assumptionsIn } from "./trace.js";

export type { Share } from "../../analysis/egress/model.js";
export type { ModuleCapacity, Usage } from "../../analysis/summary/capacity.js";
export type { RatedNode, RatedTree } from "../../analysis/summary/egress.js";
export type { MapCell, MapSummary } from "../../analysis/summary/maps.js";
export type { Allowance, PolicerSummary } from "../../analysis/summary/policers.js";
export type { PortEgress } from "../../analysis/summary/ports.js";
export type { CurveSummary, WredSummary } from "../../analysis/summary/wred.js";
export type { DeviceSummary };

type SummaryOptions = TraceOptions & Sharding;
type NamedSummary = DeviceSummary & { readonly name: string };

/** What the report shows of each device. */
export function summarise(source: PolicySource, options: SummaryOptions): Promise<NamedSummary[]> {
  return runCall(options, [...analysisOptions, ...assumptionOptions, "shard"], async (call) => {
    const assumptions = assumptionsIn(options);
    const inputs = await readInputs(source, options, call);
    return inputs.map(({ name, router }) => ({ name, ...summariseDevice(router, assumptions) }));
  });
}
