import type { ScreenLine } from "./screen-lines.js";

/** A letter or digit is a delimiter only when it stands alone, so that `require-enter-key` opens nothing. */
const OPENING = /^ *banner +(?:(?:motd|exec|exec[_-]mode|incoming|login) +)?(\^C|[^\w\s]|\w(?= |$))(.*)/;

/** Bounds the search for a delimiter that never comes. */
const LONGEST_BANNER = 2000;

export interface Banner {
  /** The index of its last line. */
  readonly last: number;
  /** For a banner that is not closed, `last` is a guess. */
  readonly isClosed: boolean;
}

/** An emulator of the related FastIron ends every line of a banner with `^C`. No NetIron banner has been captured. */
function lastMarkedLine(lines: readonly ScreenLine[], first: number): number {
  const continues = (line = ""): boolean => line.endsWith("^C") && !OPENING.test(line);
  let last = first;
  while (continues(lines[last + 1]?.shown)) last++;
  return last;
}

/** The banner that opens at `start`, if one does. Its text may look like anything, `end` and QoS included. */
export function bannerAt(
  lines: readonly ScreenLine[],
  start: number,
  isPrompt: (line: string) => boolean,
): Banner | undefined {
  const opening = OPENING.exec(lines[start]?.shown ?? "");
  if (!opening) return undefined;
  const [, delimiter = "", rest = ""] = opening;
  const closedAt = (last: number): Banner => ({
    last: delimiter === "^C" ? lastMarkedLine(lines, last) : last,
    isClosed: true,
  });
  if (rest.includes(delimiter)) return closedAt(start);

  for (let index = start + 1; index < Math.min(lines.length, start + LONGEST_BANNER); index++) {
    const line = lines[index]?.shown.trim() ?? "";
    const place = line.indexOf(delimiter);
    if (place === -1) continue;
    // The character may as well be part of a password's hash, a prompt or the next banner.
    const isClosing = place + delimiter.length === line.length && !OPENING.test(line) && !isPrompt(line);
    return isClosing ? closedAt(index) : { last: index, isClosed: false };
  }
  return { last: start, isClosed: false };
}
