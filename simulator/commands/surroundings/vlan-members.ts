import type { Arguments } from "../../shell/arguments.js";
import type { ConfigContext } from "../../shell/feature.js";
import { formatPorts, listedPorts, PORT_LIST, typedPorts } from "./ports.js";

export const MEMBERS = `[no] <tagging:tagged|untagged> ${PORT_LIST}`;

/** Finds the lines that the typed one edits. A router abbreviates them in its own output. */
export function membersPattern(args: Arguments): RegExp {
  return args.word("tagging") === "tagged" ? /^tag(ged)? / : /^untag(ged)? /;
}

/** The one line that replaces them, unless no port is left. */
export function editedMembers(context: ConfigContext, lines: readonly string[]): string | undefined {
  const { args } = context;
  const present = listedPorts(lines);
  const typed = typedPorts(context);
  const members = args.has("no") ? present.filter((port) => !typed.includes(port)) : [...present, ...typed];
  return members.length > 0 ? `${args.word("tagging")} ${formatPorts("ethe", members)}` : undefined;
}
