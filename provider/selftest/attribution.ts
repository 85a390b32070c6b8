import type { Command, Mode } from "../model/command.js";
import { groupBy } from "../../schema/values/collections.js";
import { NAME } from "./probe.js";
import type { PlacedLine } from "../config/config-diff.js";

/** Many settings that are not QoS start with these. */
export const COMMON_STARTS = ["ip", "ipv6", "snmp-server"];

export const wordsOf = (text: string): string[] => text.replace(/^no /, "").split(" ");

function sharedWords(left: string, right: string): number {
  const [these, those] = [wordsOf(left), wordsOf(right)];
  const firstDifference = these.findIndex((word, index) => word !== those[index]);
  return firstDifference === -1 ? these.length : firstDifference;
}

/** The router prints more of a header than is typed: `vlan 100 name voice`. */
function isIn(line: PlacedLine, mode: Mode): boolean {
  return (
    line.mode.length === mode.length &&
    mode.every((header, depth) => `${line.mode[depth] ?? ""} `.startsWith(`${header} `))
  );
}

/** Whether this is the command's own line, as it was typed or without its `no`. */
export function isLineOf({ mode, text }: Command, line: PlacedLine): boolean {
  const [block, own] = text === undefined ? [mode.slice(0, -1), mode.at(-1)] : [mode, text];
  return isIn(line, block) && [line.text, `no ${line.text}`].includes(own ?? "");
}

function likeness(command: Command, line: PlacedLine): number {
  if (isLineOf(command, line)) return Infinity;
  const typed = [...command.mode, ...(command.text === undefined ? [] : [command.text])];
  const scores = typed.map((text, depth) => {
    const shared = sharedWords(text, line.text);
    const startsAlike = shared > (COMMON_STARTS.includes(wordsOf(text)[0] ?? "") ? 1 : 0);
    return startsAlike ? shared + (isIn(line, typed.slice(0, depth)) ? 100 : 0) : 0;
  });
  // A default that the router adds to one of our blocks resembles nothing that was typed.
  const isOwnBlock = command.mode.some((header) => header.includes(NAME) || header.startsWith("interface ethernet"));
  return Math.max(...scores, isOwnBlock && isIn(line, command.mode) ? 50 : 0);
}

/**
 * Assigns each line to the command that it most resembles. A line that resembles none is someone else's, and is left
 * out.
 */
export function attribute(lines: readonly PlacedLine[], commands: readonly Command[]): Map<Command, PlacedLine[]> {
  return groupBy(lines, (line) => {
    const scores = commands.map((command) => likeness(command, line));
    const best = Math.max(0, ...scores);
    return best > 0 ? commands[scores.indexOf(best)] : undefined;
  });
}
