import { type Diagnostic, distinct, inReadingOrder } from "../../../schema/diagnostics/diagnostics.js";
import { groupBy } from "../../../schema/values/collections.js";
import { type DeviceSummary, summariseDevice } from "../../analysis/summary/device.js";
import { onDevice, withoutUsedElsewhere } from "../../review/review-policy.js";
import { readInputs } from "../analysis-input.js";
import type { DeviceCapacity } from "../api/analysis-results.js";
import { runCall } from "../api/call.js";
import { analysisOptions, assumptionOptions } from "../api/check-options.js";
import type { Sharding, TraceOptions } from "../api/options.js";
import type { PolicySource } from "../api/results.js";
import { capacityOfDevice } from "./capacity.js";
import { assumptionsIn } from "./trace.js";

export type { Share } from "../../analysis/egress/model.js";
export type { ModuleCapacity, Usage } from "../../analysis/summary/capacity.js";
export type { RatedNode, RatedTree } from "../../analysis/summary/egress.js";
export type { MapCell, MapSummary } from "../../analysis/summary/maps.js";
export type { Allowance, PolicerIdentity, PolicerSummary } from "../../analysis/summary/policers.js";
export type { PortEgress, PortSetting } from "../../analysis/summary/ports.js";
export type { CurveSummary, WredSummary } from "../../analysis/summary/wred.js";
export type { DeviceSummary };

type SummaryOptions = TraceOptions & Sharding;

export interface ReportedDevice extends DeviceSummary {
  readonly name: string;
  readonly sold: DeviceCapacity;
  /** What `validate` would say of it, without the notes. */
  readonly warnings: readonly Diagnostic[];
}

/** What the report shows of each device. */
export function summarise(source: PolicySource, options: SummaryOptions): Promise<ReportedDevice[]> {
  return runCall(options, [...analysisOptions, ...assumptionOptions, "shard"], async (call) => {
    const assumptions = assumptionsIn(options);
    const inputs = (await readInputs(source, options, call)).map((input) => ({
      ...input,
      ...capacityOfDevice(input, assumptions.portSpeedBps),
    }));
    const found = inputs.flatMap(({ name, check, diagnostics }) =>
      onDevice(name, distinct([...check(), ...diagnostics])),
    );
    const devices = inputs.flatMap(({ device }) => device ?? []);
    const warnings = groupBy(
      withoutUsedElsewhere(found, devices).filter(({ severity }) => severity !== "info"),
      ({ device }) => device,
    );
    return inputs.map(({ name, router, declarations, capacity }) => ({
      ...summariseDevice(router, assumptions, declarations),
      name,
      sold: capacity,
      warnings: inReadingOrder(warnings.get(name) ?? []),
    }));
  });
}
