import type { FieldPath } from "../../../schema/diagnostics/diagnostics.js";
import type { MeterSpec } from "../../../schema/resources/policing.js";
import { formatSize } from "../../../schema/values/units.js";
import type { Compilation } from "../../model/compilation.js";
import type { Hardware } from "../../model/hardware.js";
import type { Meter } from "./policer.js";
import { policedRate, writeRate } from "./rates.js";

export type MeterPaths = Readonly<Record<keyof MeterSpec, FieldPath>>;

/** Never sent, since an error comes with it. It lets the rules go on to the port and the match. */
export const STAND_IN_METER: Meter = { kind: "direct", rate: { bps: 100e6 }, burstBits: 1e6 };

export function meterPaths(at: FieldPath): MeterPaths {
  return { rate: [...at, "rate"], burst: [...at, "burst"], policyMap: [...at, "policyMap"] };
}

export function compileMeter(spec: MeterSpec, out: Compilation, at: FieldPath = [], paths = meterPaths(at)): Meter {
  const { rate, burst, policyMap } = spec;
  if (policyMap !== undefined) {
    if ((rate ?? burst) !== undefined) {
      const message = "The policer has both a policy map and a rate or burst of its own.";
      out.report("CONFLICTING_KEYS", paths.policyMap, message, "Keep rate and burst, or policyMap.");
    }
    return { kind: "shared", policyMap };
  }
  if (rate !== undefined && burst !== undefined) {
    return {
      kind: "direct",
      rate: policedRate(out.bps(rate, paths.rate), out.hardware),
      burstBits: out.bits(burst, paths.burst, rate),
    };
  }
  if ((rate ?? burst) !== undefined) out.together(spec, "rate", "burst", at);
  else if (out.isKnown(paths.rate))
    out.report("MISSING_KEY", at, "The policer has no rate.", "Add rate and burst, or policyMap.");
  return STAND_IN_METER;
}

export function writeMeter(meter: Meter, hardware: Hardware): MeterSpec {
  return meter.kind === "shared"
    ? { policyMap: meter.policyMap }
    : { rate: writeRate(meter.rate, hardware), burst: formatSize(meter.burstBits) };
}
