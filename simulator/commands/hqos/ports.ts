import { sortedEntries } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { Arguments } from "../../shell/arguments.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { checkRepeated } from "../checks.js";
import { resolvePath, resolveTree, SERVICE_LEVEL, SHAPER_SETTING, type Policy } from "./tree.js";
import { requirePort } from "../surroundings/ports.js";

const OTHER = "other";
const MATCH = "match (other | vlan <outer:1-4094> [inner-vlan <inner:1-4094> | isid <service:256-16777214>])";

class Binding {
  /** `matches` gives the match of each node's path, and `paths` gives the path of each match. */
  readonly matches = new Map<string, string>();
  readonly paths = new Map<string, string>();
  /** The values that this port overrides. A key is a node's path, a space and a keyword. */
  readonly overrides = new Map<string, number>();

  constructor(
    readonly root: string,
    readonly policies: ReadonlySet<Policy>,
  ) {}

  /** Any match except "other". A port matches either always or never by I-SID, so one match tells which. */
  get anyServiceMatch(): string | undefined {
    for (const match of this.paths.keys()) if (match !== OTHER) return match;
    return undefined;
  }
}

const bindings = (): Map<string, Binding> => new Map();

export function rootOn(config: Configuration, port: string): string | undefined {
  return config.state(bindings).get(port)?.root;
}

export function isMappedService(config: Configuration, port: string, path: string): boolean {
  return (config.state(bindings).get(port)?.matches.get(path) ?? OTHER) !== OTHER;
}

/** `setting` is a node's path, a space and a keyword such as `shaper-rate`. */
export function overrideOn(config: Configuration, port: string, setting: string): number | undefined {
  return config.state(bindings).get(port)?.overrides.get(setting);
}

function requireBinding({ config, mode }: ConfigContext): Binding {
  return config.state(bindings).get(mode.subject) ?? refuse(`port ${mode.subject} has no HQoS service policy`);
}

function bind({ config, args, mode: { subject: port } }: ConfigContext): void {
  if (!requirePort(config, port).hqos) refuse(`HQoS is not supported on the module of port ${port}`);
  const existing = config.state(bindings).get(port);
  if (existing) refuse(`port ${port} already has HQoS service policy ${existing.root}`);
  const root = args.word("root");
  const binding = new Binding(root, resolveTree(config, root));
  for (const policy of binding.policies) policy.boundPorts += 1;
  config.state(bindings).set(port, binding);
}

function unbind(context: ConfigContext): void {
  const { config, args, mode } = context;
  const binding = requireBinding(context);
  checkRepeated("hqos service-policy output", args.word("root"), binding.root);
  if (binding.matches.size + binding.overrides.size > 0) refuse(`port ${mode.subject} still has hqos-map lines`);
  for (const policy of binding.policies) policy.boundPorts -= 1;
  config.state(bindings).delete(mode.subject);
}

function typedMatch(args: Arguments): string {
  if (args.has(OTHER)) return OTHER;
  const outer = `vlan ${args.number("outer")}`;
  if (args.has("inner")) return `${outer} inner-vlan ${args.number("inner")}`;
  return args.has("service") ? `${outer} isid ${args.number("service")}` : outer;
}

function addMatch(context: ConfigContext): void {
  const binding = requireBinding(context);
  const path = context.args.word("path");
  const match = typedMatch(context.args);
  const node = resolvePath(context.config, binding.root, path);
  if (node.level !== SERVICE_LEVEL) refuse(`${path} is not a level-3 node`);
  if (node.hasEightQueues !== (match === OTHER)) {
    refuse(`${path} is a scheduler for ${node.hasEightQueues ? "other" : "customer"} traffic`);
  }
  if (binding.matches.has(path)) refuse(`${path} already has a match`);
  const taken = binding.paths.get(match);
  if (taken !== undefined) refuse(`${match} is already mapped to ${taken}`);
  if (match !== OTHER && (binding.anyServiceMatch ?? match).includes("isid") !== match.includes("isid")) {
    refuse("I-SID matches and VLAN matches cannot share a port");
  }
  binding.matches.set(path, match);
  binding.paths.set(match, path);
}

function removeMatch(context: ConfigContext): void {
  const binding = requireBinding(context);
  const path = context.args.word("path");
  const match = typedMatch(context.args);
  checkRepeated(`hqos-map ${path} match`, match, binding.matches.get(path));
  binding.matches.delete(path);
  binding.paths.delete(match);
}

function setOverride(context: ConfigContext): void {
  const { config, args } = context;
  const { root, overrides } = requireBinding(context);
  const path = args.word("path");
  resolvePath(config, root, path);
  const setting = `${path} ${args.has("kbps") ? "shaper-rate" : "shaper-burst-size"}`;
  const value = args.optionalNumber("kbps") ?? args.number("kbytes");
  if (args.has("no")) {
    checkRepeated(`hqos-map ${setting}`, value, overrides.get(setting));
    overrides.delete(setting);
  } else {
    overrides.set(setting, value);
  }
}

function printBinding(config: Configuration, port: string): string[] {
  const binding = config.state(bindings).get(port);
  if (!binding) return [];
  return [
    ` hqos service-policy output ${binding.root}`,
    ...sortedEntries(binding.matches).map(([path, match]) => ` hqos-map ${path} match ${match}`),
    ...sortedEntries(binding.overrides).map(([setting, value]) => ` hqos-map ${setting} ${value}`),
  ];
}

export const hqosPorts: Feature = {
  family: "chassis",
  help: {
    "hqos-map": "Steer traffic to a node of the tree, or override its shaper",
    match: "The traffic of this node",
    "service-policy": "Build a scheduler tree on the port",
  },
  claims: /^hqos( service-policy|-map)\b/,
  commands: [
    { modes: ["port"], syntax: "hqos service-policy output <root:word>", configure: bind },
    { modes: ["port"], syntax: "no hqos service-policy output <root:word>", configure: unbind },
    { modes: ["port"], syntax: `hqos-map <path:word> ${MATCH}`, configure: addMatch },
    { modes: ["port"], syntax: `no hqos-map <path:word> ${MATCH}`, configure: removeMatch },
    { modes: ["port"], syntax: `[no] hqos-map <path:word> ${SHAPER_SETTING}`, configure: setOverride },
  ],
  portLines: printBinding,
};
