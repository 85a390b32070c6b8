import type { Family } from "../../../schema/hardware/catalogue.js";
import { upTo } from "../../config/collections.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { MAX_RATE_BPS } from "../policing/metering.js";
import { requirePort } from "../surroundings/ports.js";
import { setting } from "../settings.js";
import { hasFourQueues } from "./tm-queues.js";

interface Band {
  readonly fromBps: number;
  readonly stepBps: number;
}

/**
 * Rates are rounded in steps, counted from the start of their band. The guide confirms only the last chassis band
 * (p.130).
 */
const BANDS: Record<Family, readonly [Band, ...Band[]]> = {
  chassis: [
    { fromBps: 0, stepBps: 8_333 },
    { fromBps: 10e6, stepBps: 20_833 },
    { fromBps: 100e6, stepBps: 208_333 },
    { fromBps: 1e9, stepBps: 2_083_333 },
  ],
  fixed: [{ fromBps: 0, stepBps: 1_000 }],
};

function roundUp(family: Family, bps: number): number {
  const bands = BANDS[family];
  const { fromBps, stepBps } = bands.findLast((band) => band.fromBps <= bps) ?? bands[0];
  // Stop at the start of the next band. A rate beyond it would be rounded again when the printed line is loaded.
  const nextBand = bands.find((band) => band.fromBps > bps)?.fromBps ?? Infinity;
  return Math.min(fromBps + Math.ceil((bps - fromBps) / stepBps) * stepBps, nextBand);
}

function actualRate({ config, args, mode }: ConfigContext): number {
  const typed = args.number("rate-bps");
  const { speedBps } = requirePort(config, mode.subject);
  if (typed > speedBps) refuse(`shaper rate ${typed} is above the line rate of port ${mode.subject}`);
  return Math.min(roundUp(config.inventory.family, typed), speedBps);
}

function printShaperNotices(context: ConfigContext): void {
  const { config, args, print } = context;
  if (args.has("no")) return;
  const bps = actualRate(context);
  if (bps !== args.number("rate-bps")) print(`Shaper rate is adjusted to ${bps} bits per second`);
  const priority = args.optionalNumber("internal") ?? 0;
  if (priority >= 4 && hasFourQueues(config)) {
    print(`Warning: Current max TM queues is 4 - the shaper for priority ${priority} will not have any effect.`);
  }
}

function afterPortShaper(context: ConfigContext): void {
  const { config, args, mode, sideEffects } = context;
  printShaperNotices(context);
  if (!args.has("no") || !sideEffects?.includes("drop-queue-shapers")) return;
  for (const priority of upTo(8)) config.settings.set(mode, `qos shaper priority ${priority}`, undefined);
}

const RATE = `<rate-bps:1-${MAX_RATE_BPS}>`;
const SHAPER = {
  modes: ["port"],
  stored: (context: ConfigContext) => context.args.words.with(-1, String(actualRate(context))),
  after: printShaperNotices,
};

export const shapers: Feature = {
  help: { shaper: "Limit the rate by queueing" },
  claims: /^qos shaper( |$)/,
  commands: [
    setting({ ...SHAPER, syntax: `qos shaper ${RATE}`, nameLength: 2, after: afterPortShaper }),
    setting({ ...SHAPER, syntax: `qos shaper priority <internal:0-7> ${RATE}`, nameLength: 4 }),
  ],
};
