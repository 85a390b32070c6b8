import type { Configuration } from "../../config/configuration.js";
import { Outline } from "../../config/outline.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { subMode, type Mode } from "../../shell/modes.js";
import { unquote } from "../checks.js";
import { MULTICAST_BINDING } from "../multicast/profiles.js";

const HEADER = "router mpls";
const VPLS = "vpls <name:word> <id:1-4294967294>";
const mplsMode = subMode("mpls", "", "mpls");

interface Instance {
  readonly name: string;
  readonly id: number;
  readonly block: Outline;
}

const mplsState = (): { block?: Outline | undefined } => ({});

function vplsMode(name: string): Mode {
  return subMode("vpls", name, `mpls-vpls-${name}`, mplsMode);
}

function asInstance(block: Outline): Instance | undefined {
  const [, name, id] = /^vpls ("[^"]+"|\S+) (\d+)( |$)/.exec(block.text) ?? [];
  return name === undefined ? undefined : { name: unquote(name), id: Number(id), block };
}

function requireMpls(config: Configuration): Outline {
  return config.state(mplsState).block ?? refuse(`${HEADER} is not configured`);
}

function instancesOf(mpls: Outline): Instance[] {
  return mpls.children.flatMap((child) => asInstance(child) ?? []);
}

export function requireVpls(config: Configuration, name: string): Instance {
  const found = instancesOf(requireMpls(config)).find((instance) => instance.name === name);
  return found ?? refuse(`vpls ${name} is not configured`);
}

function enterMpls({ config, enter }: ConfigContext): void {
  config.state(mplsState).block ??= new Outline(HEADER);
  enter(mplsMode);
}

function deleteMpls({ config, discardModes }: ConfigContext): void {
  discardModes(mplsMode, ...instancesOf(requireMpls(config)).map(({ name }) => vplsMode(name)));
  config.state(mplsState).block = undefined;
}

function enterVpls({ config, args, enter }: ConfigContext): void {
  const mpls = requireMpls(config);
  const name = unquote(args.word("name"));
  const id = args.number("id");
  const instances = instancesOf(mpls);
  if (!instances.some((instance) => instance.name === name && instance.id === id)) {
    const rival = instances.find((instance) => instance.name === name || instance.id === id);
    if (rival) refuse(`vpls ${rival.name} already has id ${rival.id}`);
    mpls.add(args.words.join(" "));
  }
  enter(vplsMode(name));
}

function deleteVpls({ config, args, discardModes }: ConfigContext): void {
  const { name, id, block } = requireVpls(config, unquote(args.word("name")));
  if (id !== args.number("id")) refuse(`vpls ${name} has id ${id}`);
  discardModes(vplsMode(name));
  requireMpls(config).remove((child) => child === block);
}

function printMpls(config: Configuration): string[] {
  const mpls = config.state(mplsState).block;
  if (!mpls) return [];
  const bindings = new Map(
    instancesOf(mpls).map(({ name, block }) => [block, config.settings.print(vplsMode(name), block.innerIndent)]),
  );
  return [...mpls.print((node) => bindings.get(node) ?? []), "!"];
}

export const mpls: Feature = {
  help: { mpls: "Label switching", router: "A routing protocol", vpls: "A VPLS instance" },
  commands: [
    { modes: ["global"], syntax: HEADER, configure: enterMpls },
    { modes: ["global"], syntax: `no ${HEADER}`, configure: deleteMpls },
    { modes: ["mpls"], syntax: VPLS, configure: enterVpls },
    { modes: ["mpls"], syntax: `no ${VPLS}`, configure: deleteVpls },
  ],
  beforeCommandIn: { vpls: (config, { subject }) => requireVpls(config, subject) },
  adopt: (config, block, loader) => {
    if (block.header.text !== HEADER) return undefined;
    const { raw, children } = Outline.from(block, (line, [, parent, deeper]) => {
      const instance = parent && !deeper && MULTICAST_BINDING.test(line.text) ? asInstance(parent) : undefined;
      return instance !== undefined && loader.claim(line, vplsMode(instance.name));
    });
    (config.state(mplsState).block ??= new Outline(raw)).children.push(...children);
    return "mpls";
  },
  sections: { mpls: printMpls },
};
