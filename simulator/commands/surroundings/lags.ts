import { getOrCreate } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { TextBlock } from "../../config/text-block.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { enabledModes, subMode, type Mode } from "../../shell/modes.js";
import { unquote } from "../checks.js";
import { interfaceBlock } from "./interface-blocks.js";
import { formatPorts, listedPorts, PORT_LIST, typedPorts } from "./ports.js";
import { portsSharingManager, trafficManagerLines } from "../queueing/traffic-managers.js";

const PORTS = /^ports /;
const PRIMARY = /^primary-port /;
const DEPLOY = /^deploy\b/;
const HEADER = "lag <name:word> [<type:dynamic|static|keep-alive> [id <number:1-256>]]";

const lagBlocks = (): Map<string, TextBlock> => new Map();

/** The deployed LAG that has this port as a member other than its primary. */
export function lagOfSecondary(config: Configuration, port: string): string | undefined {
  return [...config.state(lagBlocks)].find(([, lag]) => lag.has(DEPLOY) && secondariesOf(lag).includes(port))?.[0];
}

export function primaryOfSecondary(config: Configuration, port: string): string | undefined {
  const lag = config.state(lagBlocks).get(lagOfSecondary(config, port) ?? "");
  return lag && primaryOf(lag);
}

function membersOf(lag: TextBlock): string[] {
  return listedPorts(lag.find(PORTS));
}

function primaryOf(lag: TextBlock): string | undefined {
  return listedPorts(lag.find(PRIMARY))[0];
}

function secondariesOf(lag: TextBlock): string[] {
  // A keep-alive LAG has one port and names no primary.
  const primary = primaryOf(lag) ?? membersOf(lag)[0];
  return membersOf(lag).filter((port) => port !== primary);
}

function lagMode(name: string): Mode {
  return subMode("lag", name, `lag-${name}`);
}

function requireLag(config: Configuration, name: string): TextBlock {
  return config.state(lagBlocks).get(name) ?? refuse(`LAG ${name} is not configured`);
}

function enterLag({ config, args, enter }: ConfigContext): void {
  const name = unquote(args.word("name"));
  const all = config.state(lagBlocks);
  if (!all.has(name)) {
    if (name === "" || !args.has("type")) refuse("a new LAG needs a name and a type");
    const usedIds = new Set([...all.values()].map(({ header }) => Number(/ id (\d+)\s*$/.exec(header)?.[1])));
    let id = args.optionalNumber("number") ?? 1;
    if (args.has("number") && usedIds.has(id)) refuse(`LAG id ${id} is already used`);
    while (usedIds.has(id)) id += 1;
    all.set(name, new TextBlock(`lag "${name}" ${args.word("type")} id ${id}`));
  }
  enter(lagMode(name));
}

function deleteLag({ config, args, discardModes }: ConfigContext): void {
  const name = unquote(args.word("name"));
  requireLag(config, name);
  discardModes(lagMode(name));
  config.state(lagBlocks).delete(name);
}

/**
 * Empties the blocks of ports that become secondaries, since they take the primary's settings. Refuses a port with QoS.
 */
function makeSecondaries(config: Configuration, secondaries: readonly string[]): void {
  const isHidden = (port: string): boolean => secondaries.includes(port) || lagOfSecondary(config, port) !== undefined;
  // A traffic manager's settings block this only if none of its ports would be left to print them.
  const hidesShared = (port: string): boolean =>
    trafficManagerLines(config, port).length > 0 && portsSharingManager(config, port).every(isHidden);
  const withQos = secondaries.find((port) => config.portQosLines(port).length > 0 || hidesShared(port));
  if (withQos !== undefined) refuse(`port ${withQos} has QoS configuration and cannot be a secondary port`);
  for (const port of secondaries) interfaceBlock(config, `ethernet ${port}`).lines = [];
}

function setPorts(context: ConfigContext): void {
  const { config, args, mode } = context;
  const lag = requireLag(config, mode.subject);
  const typed = typedPorts(context);
  const members = membersOf(lag).filter((port) => !typed.includes(port));
  if (args.has("no")) {
    if (typed.some((port) => port === primaryOf(lag))) refuse("the primary port cannot be removed from its LAG");
  } else {
    for (const [name, other] of config.state(lagBlocks)) {
      if (membersOf(other).some((port) => typed.includes(port))) refuse(`ports already exist in LAG ${name}`);
    }
    if (lag.has(DEPLOY)) makeSecondaries(config, typed);
    members.push(...typed);
  }
  lag.set(PORTS, members.length > 0 ? `ports ${formatPorts("ethernet", members)}` : undefined, 0);
}

function setPrimary({ config, args, mode }: ConfigContext): void {
  const lag = requireLag(config, mode.subject);
  const port = args.word("port");
  if (lag.has(DEPLOY)) refuse(`LAG ${mode.subject} is deployed`);
  if (!membersOf(lag).includes(port)) refuse(`port ${port} is not in LAG ${mode.subject}`);
  lag.set(PRIMARY, args.has("no") ? undefined : `primary-port ${port}`, 1);
}

function deploy({ config, args, mode }: ConfigContext): void {
  const lag = requireLag(config, mode.subject);
  if (!args.has("no")) {
    if (!lag.has(PRIMARY) && membersOf(lag).length !== 1) refuse(`LAG ${mode.subject} has no primary port`);
    makeSecondaries(config, secondariesOf(lag));
  }
  lag.set(DEPLOY, args.has("no") ? undefined : "deploy");
}

export const lags: Feature = {
  help: {
    deploy: "Put the LAG into service",
    lag: "A link aggregation group",
    ports: "The LAG's members",
    "primary-port": "The member whose settings apply to all",
  },
  commands: [
    { modes: ["global"], syntax: HEADER, configure: enterLag },
    { modes: ["global"], syntax: `no ${HEADER}`, configure: deleteLag },
    { modes: ["lag"], syntax: `[no] ports ${PORT_LIST}`, configure: setPorts },
    { modes: ["lag"], syntax: "[no] primary-port <port:port>", configure: setPrimary },
    { modes: ["lag"], syntax: "[no] deploy", configure: deploy },
    {
      availableIn: enabledModes,
      syntax: "show running-config lag",
      run: ({ config }) => ({ lines: config.printSection("lags"), isConfiguration: true }),
    },
  ],
  adopt: (config, block) => {
    const name = /^lag ("[^"]+"|\S+)/.exec(block.header.text)?.[1];
    if (name === undefined) return undefined;
    const { header, lines } = TextBlock.from(block);
    getOrCreate(config.state(lagBlocks), unquote(name), () => new TextBlock(header)).lines.push(...lines);
    return "lags";
  },
  sections: { lags: (config) => [...config.state(lagBlocks).values()].flatMap((block) => block.print()) },
};
