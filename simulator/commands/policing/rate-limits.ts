import { comparePorts } from "../../inventory.js";
import type { ConfigContext, ExecContext, Feature, Reply } from "../../shell/feature.js";
import { anyMode } from "../../shell/modes.js";
import { BURST, checkRate, RATE, rateStep, typedRateAndBurst } from "./metering.js";
import { checkMatch, MATCH, typedMatch } from "./policer-matches.js";
import { policersByPort, policersOf } from "./policer-store.js";
import { requirePolicyMap } from "./policy-maps.js";
import { requirePort } from "../surroundings/ports.js";
import { toggle } from "../settings.js";

const POLICER = `${MATCH} (${RATE} ${BURST} | policy-map <map:word>)`;

function typedMeter(context: ConfigContext): string {
  return context.args.has("map") ? `policy-map ${context.args.word("map")}` : typedRateAndBurst(context);
}

function addPolicer(context: ConfigContext): void {
  const { config, args, mode } = context;
  const match = typedMatch(args);
  checkMatch(context, match);
  const map = args.has("map") ? requirePolicyMap(config, args.word("map")) : undefined;
  if (!map) checkRate(context, rateStep(config.inventory.family));
  policersOf(config, mode.subject).add({ match, meter: typedMeter(context), map });
}

function removePolicer(context: ConfigContext): void {
  policersOf(context.config, context.mode.subject).remove(typedMatch(context.args), typedMeter(context));
}

function showPolicers({ config, args }: ExecContext): Reply {
  const only = args.optionalWord("port");
  if (only !== undefined) requirePort(config, only);
  const ports = only === undefined ? [...config.state(policersByPort).keys()].sort(comparePorts) : [only];
  return {
    lines: ports.flatMap((port) => {
      const { lines } = policersOf(config, port);
      return lines.length > 0 ? [`interface e ${port}`, ...lines.map((line) => ` ${line}`)] : [];
    }),
  };
}

export const rateLimits: Feature = {
  help: {
    group: "The traffic of a VLAN group",
    input: "Arriving traffic",
    output: "Leaving traffic",
    "rate-limit": "Traffic policing",
    "strict-acl": "Drop what a policer's ACL denies",
    "vlan-id": "The traffic of one VLAN",
  },
  claims: /^rate-limit( |$)/,
  commands: [
    { modes: ["port"], syntax: POLICER, configure: addPolicer },
    { modes: ["port"], syntax: `no ${POLICER}`, configure: removePolicer },
    toggle({ modes: ["port"], syntax: "rate-limit strict-acl" }),
    { availableIn: anyMode, syntax: "show rate-limit [interface [ethernet] <port:port>]", run: showPolicers },
  ],
  portLines: (config, port) => config.state(policersByPort).get(port)?.lines ?? [],
};
