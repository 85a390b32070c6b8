import { getOrCreate } from "../config/collections.js";
import type { Configuration } from "../config/configuration.js";
import { refuse } from "../errors.js";
import { comparePorts } from "../inventory.js";
import type { Arguments } from "../shell/arguments.js";
import type { ConfigContext, ExecContext, Feature, Reply } from "../shell/feature.js";
import { anyMode } from "../shell/modes.js";
import { blockOf } from "./interface-blocks.js";
import { capBurst, lowestRate, MAX_RATE_BPS, roundRate } from "./metering.js";
import { requirePolicyMap, type PolicyMap } from "./policy-maps.js";
import { requirePort } from "./ports.js";

const KINDS = ["port", "VLAN", "ACL"] as const;
const DIRECTIONS = ["input", "output"];
const MAX_POLICERS_OF_A_KIND = 990;

interface Match {
  readonly kind: (typeof KINDS)[number];
  /** The command up to its meter. */
  readonly text: string;
  /** Orders policers of one kind. It is the same for all ACL policers, which so keep their order of entry. */
  readonly rank: number;
}

interface Policer {
  readonly line: string;
  readonly rank: number;
  readonly map: PolicyMap | undefined;
}

class PortPolicers {
  private readonly groups = new Map<string, Map<string, Policer>>();
  /** A state file prints every port after every line, so a port is sorted only when it has changed. */
  private printed: string[] | undefined;

  /** The policers of one direction and kind, by the text of their match. */
  group(direction: string, kind: Match["kind"]): Map<string, Policer> {
    return getOrCreate(this.groups, `${direction} ${kind}`, () => new Map<string, Policer>());
  }

  markChanged(): void {
    this.printed = undefined;
  }

  get lines(): readonly string[] {
    this.printed ??= DIRECTIONS.flatMap((direction) => KINDS.map((kind) => [...this.group(direction, kind).values()]))
      .flatMap((policers) => policers.sort((a, b) => a.rank - b.rank))
      .map(({ line }) => line);
    return this.printed;
  }
}

const policersByPort = (): Map<string, PortPolicers> => new Map();

function policersOf(config: Configuration, port: string): PortPolicers {
  return getOrCreate(config.state(policersByPort), port, () => new PortPolicers());
}

export function hasAclPolicer(config: Configuration, port: string): boolean {
  const policers = config.state(policersByPort).get(port);
  return policers !== undefined && DIRECTIONS.some((direction) => policers.group(direction, "ACL").size > 0);
}

function typedMatch(args: Arguments): Match {
  const command = `rate-limit ${args.word("direction")}`;
  const queue = args.optionalWord("queue");
  const priority = queue === undefined ? "" : ` priority ${queue}`;
  const queueRank = queue === undefined ? 0 : 1 + Number(queue.slice(1));
  if (args.has("acl")) return { kind: "ACL", text: `${command} access-group ${args.word("acl")}${priority}`, rank: 0 };
  if (!args.has("vlan")) return { kind: "port", text: command + priority, rank: queueRank };
  const vlan = args.number("vlan");
  return { kind: "VLAN", text: `${command}${priority} vlan-id ${vlan}`, rank: vlan * 10 + queueRank };
}

/** The meter as the router stores it. */
function typedMeter({ config, args }: ConfigContext, announce?: (line: string) => void): string {
  if (args.has("map")) return `policy-map ${args.word("map")}`;
  const { family } = config.inventory;
  const bps = roundRate(family, args.number("rate-bps"));
  const bits = capBurst(family, bps, args.number("burst-bits"));
  if (bps !== args.number("rate-bps")) announce?.(`Average rate is adjusted to ${bps} bits per second`);
  if (bits !== args.number("burst-bits")) announce?.(`Maximum burst is adjusted to ${bits} bits`);
  return `${bps} ${bits}`;
}

function checkRate(config: Configuration, port: string, bps: number): void {
  const lowest = lowestRate(config.inventory.family);
  const { speedBps } = requirePort(config, port);
  if (bps < lowest) refuse(`average rate ${bps} is below the minimum of ${lowest} bits per second`);
  if (bps > speedBps) refuse(`average rate ${bps} is above the line rate of port ${port}`);
}

function addPolicer(context: ConfigContext): void {
  const { config, args, mode, print } = context;
  const port = mode.subject;
  const { kind, text, rank } = typedMatch(args);
  const policers = policersOf(config, port);
  const group = policers.group(args.word("direction"), kind);

  const map = args.has("map") ? requirePolicyMap(config, args.word("map")) : undefined;
  if (!map) checkRate(config, port, args.number("rate-bps"));
  if (group.has(text)) refuse(`${text} is already configured on port ${port}`);
  if (group.size >= MAX_POLICERS_OF_A_KIND) {
    refuse(`port ${port} already has ${MAX_POLICERS_OF_A_KIND} ${kind}-based ${args.word("direction")} rate limits`);
  }
  if (kind === "ACL" && blockOf(config, mode).has(/^ip access-group /)) refuse(`port ${port} has a filtering ACL`);

  group.set(text, { line: ` ${text} ${typedMeter(context, print)}`, rank, map });
  if (map) map.users += 1;
  policers.markChanged();
}

function removePolicer(context: ConfigContext): void {
  const { config, args, mode } = context;
  const { kind, text } = typedMatch(args);
  const policers = policersOf(config, mode.subject);
  const group = policers.group(args.word("direction"), kind);
  const line = `${text} ${typedMeter(context)}`;
  const policer = group.get(text);
  if (policer?.line !== ` ${line}`) refuse(`${line} is not configured on port ${mode.subject}`);

  group.delete(text);
  if (policer.map) policer.map.users -= 1;
  policers.markChanged();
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

const PRIORITY = "[priority <queue:q0|q1|q2|q3>]";
const POLICER =
  `rate-limit <direction:input|output> (${PRIORITY} [vlan-id <vlan:1-4094>] | access-group <acl:1-199> ${PRIORITY}) ` +
  `(<rate-bps:0-${MAX_RATE_BPS}> <burst-bits:1-10000000000> | policy-map <map:word>)`;

export const rateLimits: Feature = {
  help: {
    input: "Arriving traffic",
    output: "Leaving traffic",
    "rate-limit": "Traffic policing",
    "vlan-id": "The traffic of one VLAN",
  },
  // Layer 2 ACLs (400-1399), named ACLs, VLAN groups, VRFs and BUM traffic are not modelled.
  claims: /^rate-limit (in|out)\w* (-?\d|policy-map|priority|vlan-id|access-gr\w* (?!([4-9]|1[0-3])\d\d )\d)/,
  commands: [
    { modes: ["port"], syntax: POLICER, configure: addPolicer },
    { modes: ["port"], syntax: `no ${POLICER}`, configure: removePolicer },
    { availableIn: anyMode, syntax: "show rate-limit [interface [ethernet] <port:port>]", run: showPolicers },
  ],
  portLines: (config, port) => config.state(policersByPort).get(port)?.lines ?? [],
};
