import { remarksOn, type SoldPort, soldPorts } from "../../analysis/sold/index.js";
import { SoldLimits } from "../../analysis/sold/limits.js";
import { checkSoldRates } from "../../analysis/sold/oversold.js";
import type { SoldMeasure } from "../../analysis/sold/sale.js";
import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { onDevice } from "../../review/review-policy.js";
import { type AnalysisInput, readInputs } from "../analysis-input.js";
import type { CapacityResult, DeviceCapacity, PortCapacity, SoldRate } from "../api/analysis-results.js";
import { runCall } from "../api/call.js";
import { analysisOptions } from "../api/check-options.js";
import type { CapacityOptions } from "../api/options.js";
import type { PolicySource } from "../api/results.js";
import { assumptionsIn } from "./trace.js";

function toPortCapacity(sold: SoldPort, limits: SoldLimits): PortCapacity {
  const { port, lag, direction, speedBps, rates, counted } = sold;
  const rate = (measure: SoldMeasure): SoldRate => ({
    bps: rates[measure],
    ratio: speedBps === undefined ? null : rates[measure] / speedBps,
    limit: limits.ratio(port, measure) ?? null,
    isOverLimit: limits.isExceeded(sold, measure),
  });
  return {
    port,
    lag: lag ? { name: lag.name, ports: [...lag.ports] } : null,
    direction,
    speedBps: speedBps ?? null,
    customers: counted.peak.length,
    unlimited: counted.peak.filter((sale) => !sale.rates).length,
    committed: rate("committed"),
    peak: rate("peak"),
  };
}

/** What one device has sold, and what its limits have to say of that. */
export function capacityOfDevice(
  { name, router, device }: AnalysisInput,
  portSpeedBps: number | undefined,
): { capacity: DeviceCapacity; diagnostics: Diagnostic[] } {
  const sold = soldPorts(router, portSpeedBps);
  const limits = new SoldLimits(device ?? { settings: {} }, router.hardware);
  return {
    capacity: { name, ports: sold.map((each) => toPortCapacity(each, limits)), assumptions: remarksOn(sold) },
    diagnostics: device ? onDevice(name, checkSoldRates(device, router, { portSpeedBps })) : [],
  };
}

export function capacity(source: PolicySource, options: CapacityOptions): Promise<CapacityResult> {
  return runCall(options, [...analysisOptions, "portSpeed", "shard"], async (call) => {
    const { portSpeedBps } = assumptionsIn(options);
    const devices = (await readInputs(source, options, call)).map((input) => capacityOfDevice(input, portSpeedBps));
    call.report(devices.flatMap(({ diagnostics }) => diagnostics));
    return { ...call.result, devices: devices.map((each) => each.capacity) };
  });
}
