import { normalise, settingsOf, type Block } from "../../config/blocks.js";
import { getOrCreate, sortedEntries } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import type { Section } from "../../config/layout.js";
import { TextBlock } from "../../config/text-block.js";
import { refuse } from "../../errors.js";
import type { Arguments } from "../../shell/arguments.js";
import type { BlockLoader, ConfigContext, Feature } from "../../shell/feature.js";
import { subMode, type Mode } from "../../shell/modes.js";
import { checkRule } from "./acl-rules.js";
import { blockOf } from "../surroundings/interface-blocks.js";
import { hasAclPolicer } from "./policer-store.js";

const RULE = "<action:permit|deny|remark|sequence> <rule:text>";
const IPV6_MODE = "ipv6-access-list";
const NUMBER = "(<number:1-199> | <number:400-1399>)";

const numberedLists = (): Map<number, string[]> => new Map();
const namedLists = (): Map<string, TextBlock> => new Map();
const ipv6Lists = (): Map<string, TextBlock> => new Map();

function edit(lines: readonly string[], { args }: ConfigContext, prefix: string): string[] {
  const line = `${prefix} ${args.word("action")} ${normalise(args.word("rule"))}`;
  const others = lines.filter((other) => normalise(other) !== line.trim());
  if (args.has("no")) return others.length < lines.length ? others : refuse("the ACL has no such rule");
  checkRule(line.trim());
  return others.length < lines.length ? [...lines] : [...lines, line];
}

function editNumbered(context: ConfigContext): void {
  const lists = context.config.state(numberedLists);
  const number = context.args.number("number");
  const lines = context.args.has("rule") ? edit(lists.get(number) ?? [], context, `access-list ${number}`) : [];
  if (lines.length > 0) lists.set(number, lines);
  else lists.delete(number);
}

function typedMode(args: Arguments): Mode {
  const name = args.word("name");
  if (args.has("ipv6")) return subMode(IPV6_MODE, name, `${IPV6_MODE} ${name}`);
  return subMode("access-list", name, `${args.word("type") === "standard" ? "std" : "ext"}-nacl-${name}`);
}

function listsOf(config: Configuration, mode: Mode): Map<string, TextBlock> {
  return config.state(mode.name === IPV6_MODE ? ipv6Lists : namedLists);
}

function enterNamed({ config, args, enter, discardModes }: ConfigContext): void {
  const mode = typedMode(args);
  const lists = listsOf(config, mode);
  const name = mode.subject;
  const header = args.words.join(" ");
  if (normalise(lists.get(name)?.header ?? header) !== header) refuse(`ACL ${name} is of the other type`);
  if (args.has("no")) {
    discardModes(mode);
    lists.delete(name);
  } else {
    getOrCreate(lists, name, () => new TextBlock(header));
    enter(mode);
  }
}

function editNamed(context: ConfigContext): void {
  const name = context.mode.subject;
  const list = listsOf(context.config, context.mode).get(name) ?? refuse(`Wrong Access List Name ${name}`);
  list.lines = edit(list.lines, context, "");
}

function bindFilter({ config, args, mode, print }: ConfigContext): void {
  const block = blockOf(config, mode);
  const name = args.word("name");
  const line = `ip access-group ${name} ${args.word("direction")}`;
  const sameDirection = new RegExp(`^ip access-group \\S+ ${args.word("direction")}$`);
  if (args.has("no")) {
    if (!block.find(sameDirection).includes(line)) refuse(`Wrong Access List Name ${name}`);
    block.set(sameDirection, undefined);
    return;
  }
  if (hasAclPolicer(config, mode.subject)) refuse(`port ${mode.subject} has an ACL-based rate limit`);
  block.set(sameDirection, line);
  if (!config.state(numberedLists).has(Number(name)) && !config.state(namedLists).get(name)?.lines.length) {
    print("Warning: An undefined or zero length ACL has been applied.");
  }
}

function adoptList(config: Configuration, block: Block, loader: BlockLoader): Section | undefined {
  const { text, raw } = block.header;
  const number = /^access-list (\d+) /.exec(text)?.[1];
  const name = /^(?:ip access-list (?:standard|extended)|ipv6 access-list) (.+)$/.exec(text)?.[1];
  const settings = settingsOf(block);
  const body = settings.map((line) => line.raw);
  if (number !== undefined) {
    getOrCreate(config.state(numberedLists), Number(number), () => []).push(raw, ...body);
  } else if (name !== undefined) {
    const lists = config.state(text.startsWith("ipv6 ") ? ipv6Lists : namedLists);
    getOrCreate(lists, name, () => new TextBlock(raw)).lines.push(...body);
  } else {
    return undefined;
  }
  for (const line of [block.header, ...settings]) loader.check(line, checkRule);
  return "access-lists";
}

function printLists(config: Configuration): string[] {
  return [
    ...[...config.state(ipv6Lists).values()].flatMap((block) => block.print()),
    ...sortedEntries(config.state(numberedLists)).flatMap(([, lines]) => [...lines, "!"]),
    ...[...config.state(namedLists).values()].flatMap((block) => block.print()),
  ];
}

export const accessLists: Feature = {
  help: {
    "access-group": "Use an ACL",
    "access-list": "Define an ACL",
    deny: "A rule that denies",
    ip: "IPv4 settings",
    ipv6: "IPv6 settings",
    permit: "A rule that permits",
    "rebind-acl": "Apply changed ACLs and ToS maps",
  },
  claims: /^ip(v6)? rebind-acl /,
  commands: [
    {
      modes: ["global"],
      syntax: `access-list ${NUMBER} ${RULE} | no access-list ${NUMBER} [${RULE}]`,
      configure: editNumbered,
    },
    {
      modes: ["global"],
      syntax: "[no] (ip access-list <type:standard|extended> | ipv6 access-list) <name:word>",
      configure: enterNamed,
    },
    { modes: ["access-list", IPV6_MODE], syntax: `[no] ${RULE}`, configure: editNamed },
    // On a router this reprograms the hardware. It does not change the configuration, so here it does nothing.
    { modes: ["global"], syntax: "(ip | ipv6) rebind-acl (all | <name:word>)", configure: () => undefined },
    {
      modes: ["port", "virtual-interface"],
      syntax: "[no] ip access-group <name:word> <direction:in|out>",
      configure: bindFilter,
    },
  ],
  adopt: adoptList,
  sections: { "access-lists": printLists },
};
