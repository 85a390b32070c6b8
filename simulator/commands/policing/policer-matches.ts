import { refuse } from "../../errors.js";
import type { Arguments } from "../../shell/arguments.js";
import type { ConfigContext } from "../../shell/feature.js";
import { blockOf } from "../surroundings/interface-blocks.js";
import { policersOf, type AclType, type Match } from "./policer-store.js";
import { isPriorityBased, policerLimit } from "./priority-policing.js";
import { GROUP_NUMBER, requireMembers } from "./vlan-groups.js";

const FIRST_LAYER_2_ACL = 400;
const PRIORITY = "[priority <queue:q0|q1|q2|q3>]";
const ACL = `(<acl:1-199> | <acl:${FIRST_LAYER_2_ACL}-1399> | name <protocol:ipv4|ipv6> <acl-name:word>)`;

export const MATCH =
  `rate-limit <direction:input|output> (${PRIORITY} [vlan-id <vlan:1-4094>] | group ${GROUP_NUMBER} ${PRIORITY} | ` +
  `[vrf <vrf-name:word>] access-group ${ACL} ${PRIORITY})`;

/** By ACL type: the lines that bind a filtering ACL. A port with such a line refuses an ACL policer of that type. */
const FILTERS: Record<AclType, RegExp> = {
  IPv4: /^(ip|mac) access-group /,
  "Layer 2": /^(ip|mac) access-group /,
  IPv6: /^(ip access-group|ipv6 traffic-filter) /,
};

function typedAclType(args: Arguments): AclType {
  if (args.has("protocol")) return args.word("protocol") === "ipv4" ? "IPv4" : "IPv6";
  return args.number("acl") < FIRST_LAYER_2_ACL ? "IPv4" : "Layer 2";
}

export function typedMatch(args: Arguments): Match {
  const queue = args.optionalWord("queue");
  // The last two words are the meter: `RATE BURST` or `policy-map NAME`.
  const common = { direction: args.word("direction"), text: args.words.slice(0, -2).join(" "), queue };
  const rankOf = (number: number): number => number * 10 + (queue === undefined ? 0 : 1 + Number(queue.slice(1)));
  if (args.has("access-group")) {
    // No packet matches both an IPv6 and an IPv4 ACL, so the order between the two types is not kept.
    const aclType = typedAclType(args);
    return { ...common, kind: "ACL", rank: Number(aclType === "IPv6"), aclType };
  }
  if (args.has("vlan")) return { ...common, kind: "VLAN", rank: rankOf(args.number("vlan")) };
  if (!args.has("group")) return { ...common, kind: "port", rank: rankOf(0) };
  const vlanGroup = args.number("group-number");
  return { ...common, kind: "group", rank: rankOf(vlanGroup), vlanGroup };
}

function checkForm({ config, args }: ConfigContext, { direction, kind, queue, aclType }: Match): void {
  const isBasic = (kind === "port" || aclType === "IPv4") && queue === undefined && !args.has("vrf");
  if (config.inventory.family === "fixed" && !isBasic) {
    refuse("this platform has port, IPv4 ACL and BUM rate limits only");
  }
  if (direction === "input") return;
  if (kind === "group") refuse("a VLAN group rate limit is inbound only");
  if (args.has("vrf")) refuse("a VRF rate limit is inbound only");
  if (aclType === "Layer 2") refuse("a Layer 2 ACL rate limit is inbound only");
}

function checkAcl({ config, mode }: ConfigContext, aclType: AclType): void {
  const port = mode.subject;
  if (blockOf(config, mode).has(FILTERS[aclType])) refuse(`port ${port} has a filtering ACL`);
  if (aclType === "IPv6") return;
  // A port has IPv4 or Layer 2 ACL policers, never both, so it is enough to look at one of them.
  const present = policersOf(config, port).find("ACL", (match) => match.aclType !== "IPv6")?.match.aclType;
  if ((present ?? aclType) !== aclType) refuse(`Layer 2 and IPv4 ACL rate limits cannot share port ${port}`);
}

/** Refuses a match that the platform lacks, or that conflicts with what the port already has. */
export function checkMatch(context: ConfigContext, match: Match): void {
  const { config, mode } = context;
  checkForm(context, match);
  if (match.queue !== undefined && !isPriorityBased(config)) refuse("priority-based rate limiting is turned off");
  if (match.vlanGroup !== undefined) requireMembers(config, match.vlanGroup);

  const alike = policersOf(config, mode.subject).ofSameKind(match);
  if (alike.has(match.text)) refuse(`${match.text} is already configured on port ${mode.subject}`);
  if (alike.size >= policerLimit(config)) {
    refuse(`port ${mode.subject} already has ${alike.size} ${match.kind}-based ${match.direction} rate limits`);
  }
  if (match.aclType) checkAcl(context, match.aclType);
}
