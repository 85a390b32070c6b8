import { normalise, settingsOf } from "../config/blocks.js";
import { getOrCreate, sortedEntries } from "../config/collections.js";
import type { Configuration } from "../config/configuration.js";
import { TextBlock } from "../config/text-block.js";
import { refuse } from "../errors.js";
import type { ConfigContext, Feature } from "../shell/feature.js";
import { subMode } from "../shell/modes.js";
import { blockOf } from "./interface-blocks.js";
import { hasAclPolicer } from "./rate-limits.js";

const RULE = "<action:permit|deny|remark|sequence> <rule:text>";
const NUMBER = "(<number:1-199> | <number:400-1399>)";

const numberedLists = (): Map<number, string[]> => new Map();
const namedLists = (): Map<string, TextBlock> => new Map();

/** Rules are context, so their operands are stored unchecked. */
function edit(lines: readonly string[], { args }: ConfigContext, prefix: string): string[] {
  const line = `${prefix} ${args.word("action")} ${normalise(args.word("rule"))}`;
  const others = lines.filter((other) => normalise(other) !== line.trim());
  if (args.has("no")) return others.length < lines.length ? others : refuse("the ACL has no such rule");
  return others.length < lines.length ? [...lines] : [...lines, line];
}

function editNumbered(context: ConfigContext): void {
  const lists = context.config.state(numberedLists);
  const number = context.args.number("number");
  const lines = context.args.has("rule") ? edit(lists.get(number) ?? [], context, `access-list ${number}`) : [];
  if (lines.length > 0) lists.set(number, lines);
  else lists.delete(number);
}

function enterNamed({ config, args, enter, release }: ConfigContext): void {
  const lists = config.state(namedLists);
  const name = args.word("name");
  const header = `ip access-list ${args.word("type")} ${name}`;
  const mode = subMode("access-list", name, `${args.word("type") === "standard" ? "std" : "ext"}-nacl-${name}`);
  if (normalise(lists.get(name)?.header ?? header) !== header) refuse(`ACL ${name} is of the other type`);
  if (args.has("no")) {
    release(mode);
    lists.delete(name);
  } else {
    getOrCreate(lists, name, () => new TextBlock(header));
    enter(mode);
  }
}

function editNamed(context: ConfigContext): void {
  const name = context.mode.subject;
  const list = context.config.state(namedLists).get(name) ?? refuse(`Wrong Access List Name ${name}`);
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

function printLists(config: Configuration): string[] {
  return [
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
    permit: "A rule that permits",
  },
  commands: [
    {
      modes: ["global"],
      syntax: `access-list ${NUMBER} ${RULE} | no access-list ${NUMBER} [${RULE}]`,
      configure: editNumbered,
    },
    { modes: ["global"], syntax: "[no] ip access-list <type:standard|extended> <name:word>", configure: enterNamed },
    { modes: ["access-list"], syntax: `[no] ${RULE}`, configure: editNamed },
    {
      modes: ["port", "virtual-interface"],
      syntax: "[no] ip access-group <name:word> <direction:in|out>",
      configure: bindFilter,
    },
  ],
  adopt: (config, block) => {
    const { text, raw } = block.header;
    const number = /^access-list (\d+) /.exec(text)?.[1];
    const name = /^ip access-list (?:standard|extended) (.+)$/.exec(text)?.[1];
    const body = settingsOf(block).map((line) => line.raw);
    if (number !== undefined) getOrCreate(config.state(numberedLists), Number(number), () => []).push(raw, ...body);
    else if (name !== undefined)
      getOrCreate(config.state(namedLists), name, () => new TextBlock(raw)).lines.push(...body);
    else return undefined;
    return "access-lists";
  },
  sections: { "access-lists": printLists },
};
