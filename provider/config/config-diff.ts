import { blockOf, fit } from "./dialect/shapes.js";
import { GLOBAL, type Mode } from "../model/command.js";
import type { ReadonlyByLine } from "./by-line.js";
import type { ConfigLine } from "./config-lines.js";

/** A line of a configuration in our spelling, with single blanks, and the blocks that it stands in. */
export interface PlacedLine {
  readonly number: number;
  readonly text: string;
  readonly mode: Mode;
  /** The innermost header. */
  readonly parent?: PlacedLine;
  /** The lines whose innermost header it is. */
  readonly inner: readonly PlacedLine[];
  /** The router's own words for it, without indentation. There are several lines where it prints a block. */
  readonly printed: readonly string[];
  /** The first printed line, exactly as it is in the text. */
  readonly excerpt: string;
}

interface Text {
  readonly lines: readonly ConfigLine[];
  readonly keysByLine?: ReadonlyByLine<string>;
}

export interface ConfigDiff {
  readonly appeared: readonly PlacedLine[];
  readonly vanished: readonly PlacedLine[];
}

/** Routers print these with nothing under them, perhaps from the first time that the mode is entered. */
const BARE_HEADER = /^(qos-mapping|qos-policy|statistics|interface ethernet \S+)$/;

export function placeLines({ lines, keysByLine }: Text): PlacedLine[] {
  // A router may indent one of our lines deeper than the one before it, which does not make that one a header.
  const isLeaf = (line: PlacedLine | undefined): boolean =>
    line !== undefined &&
    keysByLine?.has(line.number) === true &&
    !fit(blockOf(line.mode), line.text)?.shape.line.opens;
  const open: { indent: number; line: PlacedLine; inner: PlacedLine[]; mode?: Mode }[] = [];
  return lines
    .filter(({ text }) => text !== "" && !text.startsWith("!"))
    .map(({ number, indent, text: spaced, printed, excerpt }) => {
      while ((open.at(-1)?.indent ?? -1) >= indent) open.pop();
      if (keysByLine?.has(number) && isLeaf(open.at(-1)?.line)) open.pop();
      const [above, text] = [open.at(-1), spaced.replace(/\s+/g, " ")];
      const mode = above ? (above.mode ??= [...above.line.mode, above.line.text]) : GLOBAL;
      const inner: PlacedLine[] = [];
      const line = { number, text, mode, parent: above?.line, inner, printed: printed ?? [text], excerpt };
      above?.inner.push(line);
      open.push({ indent, line, inner });
      return line;
    });
}

/** The line and its headers, innermost first. */
export function withHeaders(line: PlacedLine | undefined): PlacedLine[] {
  return line ? [line, ...withHeaders(line.parent)] : [];
}

/** Equal for a typed header and the printed one, which may be longer: `vlan 100` and `vlan 100 name voice`. */
export function blockId(mode: Mode): string {
  return mode.map((header) => /^vlan \d+/.exec(header)?.[0] ?? header).join("\n");
}

function onlyIn(lines: readonly PlacedLine[], others: readonly PlacedLine[]): PlacedLine[] {
  const identify = ({ mode, printed }: PlacedLine): string => [...mode, "", ...printed].join("\n");
  const counts = new Map<string, number>();
  for (const line of others) counts.set(identify(line), (counts.get(identify(line)) ?? 0) + 1);
  return lines.filter((line) => {
    const left = counts.get(identify(line)) ?? 0;
    counts.set(identify(line), left - 1);
    return left <= 0 && !(line.mode.length === 0 && BARE_HEADER.test(line.text));
  });
}

/** Compares all lines as the router printed them, QoS or not. The order within a block is ignored. */
export function diffConfigs(before: Text, after: Text): ConfigDiff {
  const [earlier, later] = [placeLines(before), placeLines(after)];
  return { appeared: onlyIn(later, earlier), vanished: onlyIn(earlier, later) };
}

export function isSameConfig(before: Text, after: Text): boolean {
  const { appeared, vanished } = diffConfigs(before, after);
  return appeared.length + vanished.length === 0;
}
