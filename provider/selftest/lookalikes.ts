import { blockOf, type Fit, fitsAlong } from "../config/dialect/shapes.js";
import { namesIn } from "../config/dialect/variants.js";
import type { Command } from "../model/command.js";
import { placeLines } from "../config/config-diff.js";
import type { RunningConfig } from "../config/running-config.js";
import { COMMON_STARTS, wordsOf } from "./attribution.js";
import { NAME } from "./probe.js";

/** The values that say which object a line is about. */
function subjectOf({ shape, operands }: Fit): string[] {
  return namesIn(shape.line.subject).flatMap((name) => operands[name]?.split(" ") ?? []);
}

/**
 * The lines that could overwrite one of the router's own: all but those on the spare port or in a probe's own block.
 */
function exposedLines({ mode, text }: Command): Fit[] {
  if (mode[0]?.startsWith("interface e")) return [];
  const fits = fitsAlong({ mode, text }).flatMap((found) => found ?? []);
  if (fits.some((found) => subjectOf(found).some((value) => value.startsWith(NAME)))) return [];
  const named = fits.find((found) => found.shape.line.opens && subjectOf(found).length > 0);
  return named ? [named] : fits.slice(-1);
}

function resembles(found: Fit, text: string, looksLikeQos: boolean): boolean {
  const [words, numbers] = [wordsOf(text), new Set(text.match(/\d+/g))];
  if (!subjectOf(found).every((value) => numbers.has(value))) return false;
  const { keywords } = found.shape.template;
  if (looksLikeQos && words[0] === keywords[0]) return true;
  // With another first keyword, a line is not even taken for QoS.
  const shared = keywords.filter((keyword) => words.includes(keyword)).length;
  return !COMMON_STARTS.includes(keywords[0] ?? "") && shared >= Math.max(2, keywords.length - 1);
}

/** Whether the router has a line that we cannot read, and that may be one of these in its own spelling. */
export function mayOverwriteUnread(commands: readonly Command[], start: RunningConfig): boolean {
  const exposed = commands.flatMap(exposedLines);
  if (exposed.length === 0) return false;
  const unread = new Set(start.surroundings?.unread.filter(({ port }) => !port).map(({ number }) => number));
  return placeLines(start)
    .filter(({ number, mode }) => unread.has(number) || (!start.qosLines.has(number) && blockOf(mode) !== "port"))
    .some(({ number, text }) => exposed.some((found) => resembles(found, text, unread.has(number))));
}

export const isExposed = (command: Command): boolean => exposedLines(command).length > 0;
