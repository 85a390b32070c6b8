import { settingsOf } from "../../config/blocks.js";
import { getOrCreate, sortedEntries } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { TextBlock } from "../../config/text-block.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { enabledModes, subMode, type Mode } from "../../shell/modes.js";
import { editedMembers, MEMBERS, membersPattern } from "./vlan-members.js";

const vlanBlocks = (): Map<number, TextBlock> => new Map();

function vlanMode(id: number): Mode {
  return subMode("vlan", String(id), `vlan-${id}`);
}

function requireVlan(config: Configuration, id: number): TextBlock {
  return config.state(vlanBlocks).get(id) ?? refuse(`vlan ${id} is not configured`);
}

export function isRouterInterface(config: Configuration, ve: number): boolean {
  const line = new RegExp(`^router-interface ve ${ve}$`);
  return [...config.state(vlanBlocks).values()].some((block) => block.has(line));
}

function enterVlan({ config, args, enter }: ConfigContext): void {
  const id = args.number("id");
  const block = getOrCreate(config.state(vlanBlocks), id, () => new TextBlock(`vlan ${id}`));
  if (args.has("label")) block.header = `vlan ${id} name ${args.word("label")}`;
  enter(vlanMode(id));
}

function deleteVlan({ config, args, discardModes }: ConfigContext): void {
  const id = args.number("id");
  requireVlan(config, id);
  discardModes(vlanMode(id));
  config.state(vlanBlocks).delete(id);
}

function setMembers(context: ConfigContext): void {
  const block = requireVlan(context.config, Number(context.mode.subject));
  const pattern = membersPattern(context.args);
  block.set(pattern, editedMembers(context, block.find(pattern)));
}

function setRouterInterface({ config, args, mode }: ConfigContext): void {
  const line = args.has("no") ? undefined : `router-interface ve ${args.number("number")}`;
  requireVlan(config, Number(mode.subject)).set(/^router-interface /, line);
}

function printVlans(config: Configuration): string[] {
  return sortedEntries(config.state(vlanBlocks)).flatMap(([id, block]) =>
    block.print(config.settings.print(vlanMode(id))),
  );
}

export const vlans: Feature = {
  help: {
    "router-interface": "Attach a virtual routing interface",
    tagged: "Ports that carry the VLAN's tag",
    untagged: "Ports that carry the VLAN without a tag",
    vlan: "A VLAN",
  },
  commands: [
    { modes: ["global"], syntax: "vlan <id:1-4090> [name <label:word>]", configure: enterVlan },
    { modes: ["global"], syntax: "no vlan <id:1-4090>", configure: deleteVlan },
    { modes: ["vlan"], syntax: MEMBERS, configure: setMembers },
    { modes: ["vlan"], syntax: "[no] router-interface ve <number:1-4094>", configure: setRouterInterface },
    {
      availableIn: enabledModes,
      syntax: "show running-config vlan",
      run: ({ config }) => ({ lines: config.printSection("vlans"), isConfiguration: true }),
    },
  ],
  beforeCommandIn: { vlan: (config, { subject }) => requireVlan(config, Number(subject)) },
  adopt: (config, block, loader) => {
    const id = /^vlan (\d+)( name .*| by port)?$/.exec(block.header.text)?.[1];
    if (id === undefined) return undefined;
    const body = settingsOf(block).filter((line) => !loader.claim(line, vlanMode(Number(id))));
    const { header, lines } = TextBlock.from({ ...block, body });
    getOrCreate(config.state(vlanBlocks), Number(id), () => new TextBlock(header)).lines.push(...lines);
    return "vlans";
  },
  sections: { vlans: printVlans },
};
