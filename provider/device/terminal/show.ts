import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { bannerAt } from "../../config/banners.js";
import { FIRST_PROMPT, FREE_TEXT } from "./phrases.js";
import { CUT, visibleTextOf, linesOf, type Reply, textOf } from "./reply.js";
import type { Row } from "./screen.js";

const MOST_READS = 6;
const GAP = /[\s\0]+/g;

function bannersIn(lines: readonly string[]): { first: number; last: number; isClosed: boolean }[] {
  const screenLines = lines.map((shown, number) => ({ shown, number }));
  const banners = [];
  for (let first = 0; first < lines.length; first++) {
    const banner = bannerAt(screenLines, first, (line) => FIRST_PROMPT.test(line));
    if (!banner) continue;
    banners.push({ first, ...banner });
    first = banner.last;
  }
  return banners;
}

/** A banner may hold a line that is exactly the prompt, and one that is exactly `end`. */
export function isWholeConfig(reply: Reply): boolean {
  if (!reply.lines.some(Boolean) || reply.openingRefusal) return true;
  const readings = [...new Set([reply.lines, reply.linesApart])];
  return (
    readings.some((lines) => lines.findLast(Boolean) === "end") &&
    readings.every((lines) => bannersIn(lines).every(({ isClosed }) => isClosed))
  );
}

/** What follows a message may be the rest of a line, such as a port's name. */
export function isWholeOutput({ rows }: Reply): boolean {
  return rows.at(-1)?.message === undefined;
}

const wholeLine = ({ text, message = "" }: Row): string => text + message;

/** A name or a banner may quote a syslog message. Unlike a real one, it is there in every read. */
function withQuotedMessages(rows: readonly Row[], earlier: readonly Row[]): Row[] {
  const quoted = new Set(earlier.filter(({ message }) => message !== undefined).map(wholeLine));
  const banners = quoted.size > 0 ? bannersIn(rows.map(wholeLine)) : [];
  const isFreeText = ({ text }: Row, index: number): boolean =>
    FREE_TEXT.test(text) || banners.some(({ first, last }) => index >= first && index <= last);
  return rows.map((row, index) =>
    quoted.has(wholeLine(row)) && isFreeText(row, index) ? { text: wholeLine(row) } : row,
  );
}

/** The runs of blanks, line breaks and cuts, by how much ink stands before each. */
function gapsOf(text: string): Map<number, string> {
  const gaps = new Map<number, string>();
  let skipped = 0;
  for (const { 0: gap, index } of text.matchAll(GAP)) {
    gaps.set(index - skipped, gap);
    skipped += gap.length;
  }
  return gaps;
}

/** Takes what stands at each cut from another read with the same ink. A cut that both have stays. */
function mend(text: string, other: string): string {
  const otherGaps = gapsOf(other);
  const mended = [...gapsOf(text)].map(([place, gap]) => (gap.includes(CUT) ? (otherGaps.get(place) ?? "") : gap));
  let next = 0;
  return text.replace(GAP, () => mended[next++] ?? "");
}

/** A message before all of the text, or after it, has cut nothing. */
function withoutOuterCuts(text: string): string {
  const [start, end] = [text.search(/[^\s\0]/), text.replaceAll(CUT, " ").trimEnd().length];
  if (start === -1) return "";
  const uncut = (gap: string): string => gap.replaceAll(CUT, "");
  return uncut(text.slice(0, start)) + text.slice(start, end) + uncut(text.slice(end));
}

/**
 * The lines of a `show` command, exactly. Whether a syslog message has cut a line or stood between two is never
 * guessed: the command is repeated until each such place has been seen undisturbed.
 */
export async function readExactly(command: string, read: () => Promise<Reply>): Promise<readonly string[]> {
  const byInk = new Map<string, string>();
  let earlier: readonly Row[] = [];
  for (let count = 0; count < MOST_READS; count++) {
    const { rows, lines } = await read();
    if (rows.every(({ message }) => message === undefined) && lines.some(Boolean)) return lines;
    const text = withoutOuterCuts(textOf(withQuotedMessages(rows, earlier)));
    const ink = visibleTextOf(text);
    const other = byInk.get(ink);
    const mended = other === undefined ? text : mend(text, other);
    if (!mended.includes(CUT)) return linesOf(mended);
    byInk.set(ink, mended);
    earlier = rows;
  }
  throw new NetironError(
    "NOISY_TERMINAL",
    `Syslog messages broke into "${command}" ${MOST_READS} times running, so its lines cannot be told for certain.`,
    "Try again, or stop the router from logging to this terminal.",
  );
}
