import { figures } from "../../../schema/resources/limits.js";
import { formatRate } from "../../../schema/values/units.js";
import { familyIn, type Hardware, portGroupOf } from "../../model/hardware.js";
import { portOf, type Scope } from "../../model/scope.js";

const BAND_STARTS = [0, 10e6, 100e6, 1e9];

export function speedOf(scope: Scope, hardware: Hardware): number | undefined {
  return portGroupOf(hardware, portOf(scope) ?? "")?.speedBps;
}

function bandOf(bps: number, hardware: Hardware): { start: number; step: number; end: number } {
  if (familyIn(hardware) !== "chassis") return { start: 0, step: figures.fixedShaperStep.value, end: Infinity };
  const band = BAND_STARTS.findLastIndex((start) => start <= bps);
  return {
    start: BAND_STARTS[band] ?? 0,
    step: figures.shaperSteps.value[band] ?? 1,
    end: BAND_STARTS[band + 1] ?? Infinity,
  };
}

export const stepAt = (bps: number, hardware: Hardware): number => bandOf(bps, hardware).step;

/** Increments count from the bottom of their band, which is the only way to reproduce the example on p.130. */
export function shapedRate(bps: number, scope: Scope, hardware: Hardware): number {
  const { start, step, end } = bandOf(bps, hardware);
  const rounded = Math.min(start + Math.ceil((bps - start) / step) * step, end);
  return Math.max(bps, Math.min(rounded, speedOf(scope, hardware) ?? Infinity));
}

/** The roundest rate that gives the same shaper on the router: 2Gbps for 2,002,083,173 bit/s. */
export function roundestShapedRate(bps: number, scope: Scope, hardware: Hardware): number {
  const actual = shapedRate(bps, scope, hardware);
  const candidates = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3].map((unit) => Math.floor(bps / unit) * unit);
  return candidates.find((candidate) => shapedRate(candidate, scope, hardware) === actual) ?? bps;
}

export const writeShapedRate = (bps: number, scope: Scope, hardware: Hardware): string =>
  formatRate(roundestShapedRate(bps, scope, hardware));
