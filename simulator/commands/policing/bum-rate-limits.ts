import type { Family } from "../../../schema/hardware/catalogue.js";
import { refuse } from "../../errors.js";
import type { Arguments } from "../../shell/arguments.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { BURST, checkRate, RATE, rateStep, typedRate, typedRateAndBurst } from "./metering.js";
import { policersOf, type Match } from "./policer-store.js";
import { requirePort } from "../surroundings/ports.js";

const TYPES = ["broadcast", "unknown-unicast", "multicast"];
const SOME_TYPES = "(broadcast [unknown-unicast] [multicast] | unknown-unicast [multicast] | multicast)";

function typedTypes(args: Arguments): string[] {
  return TYPES.filter((type) => args.has(type));
}

function typedMatch(args: Arguments): Match {
  const text = ["rate-limit input", ...typedTypes(args)].join(" ");
  return { direction: "input", kind: "BUM", text, rank: TYPES.findIndex((type) => args.has(type)) };
}

function stepOf({ config, mode }: ConfigContext): number {
  if (config.inventory.family === "chassis") return rateStep("chassis");
  return requirePort(config, mode.subject).speedBps > 1e9 ? 512_000 : 51_200;
}

function typedMeter(context: ConfigContext): string {
  if (context.config.inventory.family === "chassis") return typedRateAndBurst(context);
  return `${typedRate(context, stepOf(context))}${context.args.has("shutdown") ? " shutdown" : ""}`;
}

function addPolicer(context: ConfigContext): void {
  const { config, args, mode } = context;
  // The guide says that the MLX lacks this, and is silent on the XMR (p.15). An MLX on 5.8 has been seen with it.
  if (config.inventory.platform === "mlx" && !config.inventory.isAtLeast(5, 8)) {
    refuse("BUM rate limiting needs release 5.8 or later on this platform");
  }
  checkRate(context, stepOf(context));
  const policers = policersOf(config, mode.subject);
  const taken = typedTypes(args).find((type) => policers.find("BUM", ({ text }) => text.split(" ").includes(type)));
  if (taken !== undefined) refuse(`port ${mode.subject} already has a rate limit for ${taken} traffic`);
  policers.add({ match: typedMatch(args), meter: typedMeter(context) });
}

function removePolicer(context: ConfigContext): void {
  policersOf(context.config, context.mode.subject).remove(typedMatch(context.args), typedMeter(context));
}

/** Policing of broadcast, unknown unicast and multicast. The lines are claimed and printed with the other policers. */
function bumRateLimits(family: Family, meter: string): Feature {
  const syntax = `rate-limit input ${SOME_TYPES} ${meter}`;
  return {
    family,
    help: {
      broadcast: "Broadcast traffic",
      shutdown: "Disable the port once the rate is exceeded",
      "unknown-unicast": "Unicast traffic to an unknown address",
    },
    commands: [
      { modes: ["port"], syntax, configure: addPolicer },
      { modes: ["port"], syntax: `no ${syntax}`, configure: removePolicer },
    ],
  };
}

export const chassisBumRateLimits = bumRateLimits("chassis", `${RATE} ${BURST}`);
export const fixedBumRateLimits = bumRateLimits("fixed", `${RATE} [shutdown]`);
