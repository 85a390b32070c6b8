import type { Family } from "../../../schema/hardware/catalogue.js";
import { refuse } from "../../errors.js";
import type { ConfigContext } from "../../shell/feature.js";
import { requirePort } from "../surroundings/ports.js";

export const MAX_RATE_BPS = 100e9;
export const RATE = `<rate-bps:0-${MAX_RATE_BPS}>`;
export const BURST = "<burst-bits:1-10000000000>";

const RATE_STEP_BPS: Record<Family, number> = { chassis: 8144, fixed: 1 };

/**
 * The largest burst of a CES or CER, by average rate. The guide only mentions such a table (p.2), so these values are
 * unverified.
 */
const BURST_CAPS = [
  { upToBps: 1e6, bits: 65_535 },
  { upToBps: 10e6, bits: 524_280 },
  { upToBps: 100e6, bits: 4_194_240 },
  { upToBps: 1e9, bits: 33_553_920 },
  { upToBps: Infinity, bits: 268_431_230 },
];

export function rateStep(family: Family): number {
  return RATE_STEP_BPS[family];
}

export function roundRate(family: Family, bps: number): number {
  return bps - (bps % RATE_STEP_BPS[family]);
}

function capBurst(family: Family, bps: number, bits: number): number {
  const cap = family === "fixed" ? BURST_CAPS.find(({ upToBps }) => bps <= upToBps)?.bits : undefined;
  return Math.min(bits, cap ?? bits);
}

/** Refuses a rate below one rate step or above the port's speed. */
export function checkRate({ config, args, mode }: ConfigContext, stepBps: number): void {
  const bps = args.number("rate-bps");
  const { speedBps } = requirePort(config, mode.subject);
  if (bps < stepBps) refuse(`average rate ${bps} is below the minimum of ${stepBps} bits per second`);
  if (bps > speedBps) refuse(`average rate ${bps} is above the line rate of port ${mode.subject}`);
}

/** The rate as the router stores it. */
export function typedRate({ args, print }: ConfigContext, stepBps: number): number {
  const typed = args.number("rate-bps");
  const bps = typed - (typed % stepBps);
  if (bps !== typed && !args.has("no")) print(`Average rate is adjusted to ${bps} bits per second`);
  return bps;
}

/** The rate and burst of a policer without a policy map, as the router stores them. */
export function typedRateAndBurst(context: ConfigContext): string {
  const { config, args, print } = context;
  const bps = typedRate(context, rateStep(config.inventory.family));
  const bits = capBurst(config.inventory.family, bps, args.number("burst-bits"));
  if (bits !== args.number("burst-bits") && !args.has("no")) print(`Maximum burst is adjusted to ${bits} bits`);
  return `${bps} ${bits}`;
}
