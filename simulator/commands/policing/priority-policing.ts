import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { globalMode, type Mode } from "../../shell/modes.js";
import { enterHeader, printHeader } from "../header-blocks.js";
import { policersByPort } from "./policer-store.js";

const SWITCH = "rate-limit internal-priority-based";
const LIMIT_WITH_PRIORITIES = 990;
const LIMIT_WITHOUT_PRIORITIES = 3960;

/** This mode's prompt lacks the usual "config-". That is from memory, and unverified. */
const policyMode: Mode = { name: "qos-policy", subject: "", label: "qos-policy", parent: globalMode };

export function isPriorityBased(config: Configuration): boolean {
  return config.settings.get(policyMode, SWITCH) === undefined;
}

/** How many policers of one kind a port takes in one direction. */
export function policerLimit(config: Configuration): number {
  return isPriorityBased(config) ? LIMIT_WITH_PRIORITIES : LIMIT_WITHOUT_PRIORITIES;
}

function setPriorityBased({ config, args }: ConfigContext): void {
  for (const [port, policers] of config.state(policersByPort)) {
    for (const { match } of policers.all) {
      if (args.has("no")) {
        if (match.queue !== undefined) refuse(`port ${port} has a priority-based rate limit`);
      } else if (policers.ofSameKind(match).size > LIMIT_WITH_PRIORITIES) {
        refuse(`port ${port} has more than ${LIMIT_WITH_PRIORITIES} ${match.kind}-based rate limits`);
      }
    }
  }
  config.settings.set(policyMode, SWITCH, args.has("no") ? `no ${SWITCH}` : undefined);
}

export const priorityPolicing: Feature = {
  family: "chassis",
  keptOnOtherFamily: true,
  help: {
    "internal-priority-based": "Allow policers by priority, at a quarter of the capacity",
    "qos-policy": "Settings for all policers",
  },
  claims: /^qos-policy$/,
  commands: [
    enterHeader(policyMode),
    { modes: [policyMode.name], syntax: `[no] ${SWITCH}`, configure: setPriorityBased },
  ],
  sections: { "policy-maps": (config) => printHeader(config, policyMode) },
};
