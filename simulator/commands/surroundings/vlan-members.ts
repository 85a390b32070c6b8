import type { Arguments } from "../../shell/arguments.js";
import type { ConfigContext } from "../../shell/feature.js";
import { formatPorts, listedPorts, PORT_LIST, typedPorts } from "./ports.js";

export const MEMBERS = `[no] <tagging:tagged|untagged> ${PORT_LIST}`;

/** Matches the membership lines that the typed command edits. A router abbreviates them when it prints them. */
export function membersPattern(args: Arguments): RegExp {
  return args.word("tagging") === "tagged" ? /^tag(ged)? / : /^untag(ged)? /;
}

/** Merges the typed ports with the membership `lines` into one line. Undefined if no port is left. */
export function editedMembers(context: ConfigContext, lines: readonly string[]): string | undefined {
  const { args } = context;
  const present = listedPorts(lines);
  const typed = typedPorts(context);
  const members = args.has("no") ? present.filter((port) => !typed.includes(port)) : [...present, ...typed];
  return members.length > 0 ? `${args.word("tagging")} ${formatPorts("ethe", members)}` : undefined;
}
