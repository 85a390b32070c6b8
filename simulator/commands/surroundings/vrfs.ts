import { settingsOf } from "../../config/blocks.js";
import { getOrCreate } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { Outline } from "../../config/outline.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { globalMode, subMode, type Mode } from "../../shell/modes.js";
import { unquote } from "../checks.js";
import { MULTICAST_BINDING } from "../multicast/profiles.js";

const EXIT = "exit-vrf";

const vrfBlocks = (): Map<string, Outline> => new Map();

function vrfMode(name: string): Mode {
  return subMode("vrf", name, `vrf-${name}`);
}

function requireVrf(config: Configuration, name: string): void {
  if (!config.state(vrfBlocks).has(name)) refuse(`vrf ${name} is not configured`);
}

function enterVrf({ config, args, enter }: ConfigContext): void {
  const name = unquote(args.word("name"));
  getOrCreate(config.state(vrfBlocks), name, () => new Outline(`vrf ${args.word("name")}`));
  enter(vrfMode(name));
}

function deleteVrf({ config, args, discardModes }: ConfigContext): void {
  const name = unquote(args.word("name"));
  requireVrf(config, name);
  discardModes(vrfMode(name));
  config.state(vrfBlocks).delete(name);
}

function printVrfs(config: Configuration): string[] {
  return [...config.state(vrfBlocks)].flatMap(([name, vrf]) => [
    ...vrf.print((node) => (node === vrf ? config.settings.print(vrfMode(name)) : [])),
    EXIT,
    "!",
  ]);
}

export const vrfs: Feature = {
  help: { [EXIT]: "Leave the VRF", vrf: "A routing instance" },
  commands: [
    { modes: ["global"], syntax: "vrf <name:word>", configure: enterVrf },
    { modes: ["global"], syntax: "no vrf <name:word>", configure: deleteVrf },
    { modes: ["vrf"], syntax: EXIT, configure: ({ enter }) => enter(globalMode) },
  ],
  beforeCommandIn: { vrf: (config, { subject }) => requireVrf(config, subject) },
  adopt: (config, block, loader) => {
    const all = config.state(vrfBlocks);
    if (block.header.text === EXIT && all.size > 0 && settingsOf(block).length === 0) return "vrfs";
    const written = /^vrf ("[^"]+"|\S+)$/.exec(block.header.text)?.[1];
    if (written === undefined) return undefined;
    const name = unquote(written);
    const { raw, children } = Outline.from(block, (line, parents) => {
      if (line.text === EXIT) return true;
      return parents.length === 1 && MULTICAST_BINDING.test(line.text) && loader.claim(line, vrfMode(name));
    });
    getOrCreate(all, name, () => new Outline(raw)).children.push(...children);
    return "vrfs";
  },
  sections: { vrfs: printVrfs },
};
