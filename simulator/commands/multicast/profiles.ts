import { sortedEntries } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { checkName } from "../checks.js";
import { MAX_RATE_BPS } from "../policing/metering.js";
import { setting } from "../settings.js";

/** The only QoS lines that a VPLS or a VRF holds. */
export const MULTICAST_BINDING = /^(?:no )?ip(?:v6)? multicast(?:-routing)? policy-map(?: (\S+)|$)/;

const PROFILE =
  `policy-map multicast <profile:word> [cir <kbps:0-${MAX_RATE_BPS / 1000}>] [cbs <bytes:0-1250000000>] ` +
  "[priority <internal:0-7>] [queue-type <type:0-3>]";
const SNOOPING = "(ip | ipv6) multicast policy-map <profile:word> <acl:word>";
const ROUTING = "(ip | ipv6) multicast-routing policy-map <profile:word> <acl:word>";

/** Each profile's configuration line, by the profile's name. */
const profiles = (): Map<string, string> => new Map();

function requireProfile(config: Configuration, name: string): void {
  if (!config.state(profiles).has(name)) refuse(`policy-map multicast ${name} does not exist`);
}

function defineProfile({ config, args }: ConfigContext): void {
  checkName(args.word("profile"));
  config.state(profiles).set(args.word("profile"), args.words.join(" "));
}

function deleteProfile({ config, args }: ConfigContext): void {
  const name = args.word("profile");
  requireProfile(config, name);
  if (config.settings.all().some((line) => MULTICAST_BINDING.exec(line)?.[1] === name)) {
    refuse(`policy-map multicast ${name} is in use`);
  }
  config.state(profiles).delete(name);
}

function checkBinding({ config, args }: ConfigContext): void {
  requireProfile(config, args.word("profile"));
  const number = /^\d+$/.test(args.word("acl")) ? args.number("acl") : undefined;
  if (args.has("ip") && number !== undefined && (number < 1 || number > 199)) {
    refuse(`${number} is not the number of a standard or extended ACL`);
  }
}

function printProfiles(config: Configuration): string[] {
  const lines = sortedEntries(config.state(profiles)).map(([, line]) => line);
  return lines.length > 0 ? [...lines, "!"] : [];
}

export const multicastProfiles: Feature = {
  help: { "multicast-routing": "Routed multicast traffic" },
  claims: /^(policy-map multicast|ip(v6)? multicast(-routing)? policy-map)( |$)/,
  commands: [
    { modes: ["global"], syntax: PROFILE, configure: defineProfile },
    { modes: ["global"], syntax: `no ${PROFILE}`, configure: deleteProfile },
    setting({ modes: ["vlan", "vpls"], syntax: SNOOPING, check: checkBinding }),
    setting({ modes: ["global", "vrf"], syntax: ROUTING, check: checkBinding }),
    // Without this, "multicast" would pass as an abbreviation of "multicast-routing".
    {
      modes: ["global", "vrf"],
      syntax: `[no] ${SNOOPING}`,
      configure: () => refuse("a snooping profile is bound under a VLAN or a VPLS"),
    },
  ],
  sections: { "multicast-profiles": printProfiles },
};
