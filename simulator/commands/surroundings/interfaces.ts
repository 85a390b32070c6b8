import { settingsOf, type Block } from "../../config/blocks.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, ExecContext, Feature, Reply } from "../../shell/feature.js";
import { enabledModes, subMode } from "../../shell/modes.js";
import { blockOf, interfaceBlock, interfaceBlocks } from "./interface-blocks.js";
import { lagOfSecondary } from "./lags.js";
import { requirePort } from "./ports.js";
import { trafficManagerLines } from "../queueing/traffic-managers.js";
import { isRouterInterface } from "./vlans.js";

const KINDS = ["loopback", "management", "ethernet", "ve"];
const VIRTUAL = "(ve <number:1-4094> | loopback <number:1-64>)";
const PORT_NAME = /^port-name /;

export function adoptInterface(config: Configuration, block: Block): void {
  const name = block.header.text.replace(/^interface /, "").replace(/^e[a-z]* ?(?=\d)/, "ethernet ");
  interfaceBlock(config, name).lines.push(...settingsOf(block).map(({ raw }) => raw));
}

function enterPort({ config, args, enter }: ConfigContext): void {
  const id = args.word("port");
  const { speedBps } = requirePort(config, id);
  const lag = lagOfSecondary(config, id);
  if (lag !== undefined) refuse(`port ${id} is a secondary port of LAG ${lag}; configure its primary port`);
  interfaceBlock(config, `ethernet ${id}`);
  enter(subMode("port", id, `if-e${speedBps / 1e6}-${id}`));
}

function enterVirtual({ config, args, enter, discardModes }: ConfigContext): void {
  const number = args.number("number");
  const name = `${args.has("ve") ? "ve" : "loopback"} ${number}`;
  const mode = subMode("virtual-interface", name, `${args.has("ve") ? "vif" : "lbif"}-${number}`);
  if (args.has("no")) {
    if (!config.state(interfaceBlocks).has(name)) refuse(`${name} was not configured`);
    discardModes(mode);
    config.state(interfaceBlocks).delete(name);
  } else {
    const exists = config.state(interfaceBlocks).has(name);
    if (args.has("ve") && !exists && !isRouterInterface(config, number)) refuse(`${name} was not configured`);
    interfaceBlock(config, name);
    enter(mode);
  }
}

function setEnabled({ config, args, mode }: ConfigContext): void {
  const block = blockOf(config, mode);
  const state = args.has("enable") === args.has("no") ? "disable" : "enable";
  const hidden = mode.name === "port" ? "disable" : "enable";
  block.set(/^(enable|disable)$/, state === hidden ? undefined : state, block.has(PORT_NAME) ? 1 : 0);
}

function sharedLines(config: Configuration, port: string): string[] {
  const lines = trafficManagerLines(config, port);
  return lines.length > 0 && lagOfSecondary(config, port) === undefined ? lines : [];
}

function printInterface(config: Configuration, name: string): string[] {
  const block = config.state(interfaceBlocks).get(name);
  if (!block) return [];
  if (!name.startsWith("ethernet "))
    return block.print(config.settings.print({ name: "virtual-interface", subject: name }));
  const port = name.slice("ethernet ".length);
  const qos = sharedLines(config, port).concat(config.portQosLines(port));
  return block.lines.length + qos.length > 0 ? block.print(qos) : [];
}

function printInterfaces(config: Configuration): string[] {
  const ordered = [...config.state(interfaceBlocks).keys()]
    .map((name) => {
      const [kind = "", first, second] = name.split(/[ /]/);
      const rank = KINDS.includes(kind) ? KINDS.indexOf(kind) : KINDS.length;
      return { name, rank, first: Number(first) || 0, second: Number(second) || 0 };
    })
    .sort((a, b) => a.rank - b.rank || a.first - b.first || a.second - b.second);
  return ([] as string[]).concat(...ordered.map(({ name }) => printInterface(config, name)));
}

function showInterfaces({ config, args }: ExecContext): Reply {
  const port = args.optionalWord("port");
  if (port !== undefined) requirePort(config, port);
  const kind = KINDS.find((candidate) => args.has(candidate));
  if (kind === undefined) return { lines: printInterfaces(config), isConfiguration: true };
  return { lines: printInterface(config, `${kind} ${port ?? args.word("number")}`), isConfiguration: true };
}

export const interfaces: Feature = {
  help: {
    disable: "Disable the interface",
    ethernet: "A physical port",
    interface: "A port or virtual interface",
    loopback: "A loopback interface",
    "port-name": "Describe the interface",
    ve: "A virtual routing interface",
  },
  commands: [
    { modes: ["global"], syntax: "interface ethernet <port:port>", configure: enterPort },
    { modes: ["global"], syntax: `[no] interface ${VIRTUAL}`, configure: enterVirtual },
    { modes: ["port", "virtual-interface"], syntax: "[no] (enable | disable)", configure: setEnabled },
    {
      modes: ["port", "virtual-interface"],
      syntax: "port-name <name:text> | no port-name [<name:text>]",
      configure: ({ config, args, mode }) =>
        blockOf(config, mode).set(PORT_NAME, args.has("no") ? undefined : `port-name ${args.word("name")}`, 0),
    },
    {
      availableIn: enabledModes,
      syntax: `show running-config interface [ethernet <port:port> | ${VIRTUAL}]`,
      run: showInterfaces,
    },
  ],
  beforeCommandIn: { port: blockOf, "virtual-interface": blockOf },
  sections: { interfaces: printInterfaces },
};
