import type { Family } from "../../schema/hardware.js";

export const MAX_RATE_BPS = 100e9;

const RATE_STEP_BPS: Record<Family, number> = { chassis: 8144, fixed: 1 };

/** The largest burst of a CES or CER, by average rate. The guide says that there is a table (p.2); this one is recalled. */
const BURST_CAPS = [
  { upToBps: 1e6, bits: 65_535 },
  { upToBps: 10e6, bits: 524_280 },
  { upToBps: 100e6, bits: 4_194_240 },
  { upToBps: 1e9, bits: 33_553_920 },
  { upToBps: Infinity, bits: 268_431_230 },
];

export function lowestRate(family: Family): number {
  return RATE_STEP_BPS[family];
}

export function roundRate(family: Family, bps: number): number {
  return bps - (bps % RATE_STEP_BPS[family]);
}

export function capBurst(family: Family, bps: number, bits: number): number {
  const cap = family === "fixed" ? BURST_CAPS.find(({ upToBps }) => bps <= upToBps)?.bits : undefined;
  return Math.min(bits, cap ?? bits);
}
