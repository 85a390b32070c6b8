import { isRecord } from "../resources/declaration.js";

/** How a file is laid out, for the text that is added to it. */
export interface Layout {
  /** The spaces of one level. */
  readonly indent: string;
  /** What stands inside braces: a space, or nothing. */
  readonly padding: string;
}

export const USUAL_LAYOUT: Layout = { indent: "  ", padding: " " };

const LONGEST_ONE_LINER = 100;
const PLAIN_TEXT = /^\w(?:[\w./+@ -]*[\w/+@-])?$/;
/** What either version of YAML reads as something else than text. */
const NOT_TEXT = /^(?:true|false|yes|no|on|off|y|n|null|0[xob]\w+|\d[\d_]*(?:\.\d*)?(?:e[-+]?\d+)?|\d{4}-\d+-\d+)$/i;

export function layoutOf(text: string): Layout {
  return {
    indent: /^ +(?=[^\s#])/m.exec(text)?.[0] ?? USUAL_LAYOUT.indent,
    padding: /^[^#\n]*?\{[^\s}]/m.test(text) && !text.includes("{ ") ? "" : " ",
  };
}

/** A `Map` keeps the order of keys that look like numbers. Undefined for anything but keys and values. */
export function entriesOf(value: unknown): Map<string, unknown> | undefined {
  if (value instanceof Map) return value as Map<string, unknown>;
  return isRecord(value) ? new Map(Object.entries(value)) : undefined;
}

export function printKey(key: string): string {
  return /^(0|[1-9]\d{0,8})$/.test(key) ? key : printFlow(key, USUAL_LAYOUT);
}

export function printFlow(value: unknown, layout: Layout): string {
  if (Array.isArray(value)) return `[${value.map((item) => printFlow(item, layout)).join(", ")}]`;
  const pairs = entriesOf(value);
  if (pairs) return inBraces(printFlowPairs(pairs, layout), layout);
  return typeof value === "string" && PLAIN_TEXT.test(value) && !NOT_TEXT.test(value) ? value : JSON.stringify(value);
}

export function printFlowPairs(pairs: Iterable<readonly [string, unknown]>, layout: Layout): string[] {
  return Array.from(pairs, ([key, value]) => `${printKey(key)}: ${printFlow(value, layout)}`);
}

export function inBraces(pairs: readonly string[], { padding }: Layout): string {
  return pairs.length > 0 ? `{${padding}${pairs.join(", ")}${padding}}` : "{}";
}

const holdsKeys = (value: unknown): boolean => (Array.isArray(value) ? value.some(holdsKeys) : isRecord(value));

/** Whether a map goes on one line. Undefined leaves it to the map's size. */
export type Style = "flow" | "block" | undefined;

/** Undefined for a value that stays on the line of its key. */
function blockLines(value: unknown, layout: Layout, style: Style): string[] | undefined {
  if (style === "flow" || !holdsKeys(value)) return undefined;
  if (Array.isArray(value)) return value.flatMap((item) => printItem(item, layout));
  const pairs = [...(entriesOf(value) ?? [])];
  const isSmall = !pairs.some(([, each]) => holdsKeys(each)) && printFlow(value, layout).length <= LONGEST_ONE_LINER;
  if (pairs.length === 0 || (isSmall && style !== "block")) return undefined;
  // A table has a line for each row.
  return pairs.flatMap(([key, each]) => printPair(key, each, layout, key === "vlans" ? "block" : undefined));
}

/** The lines of one key in a block, without the block's own indentation. */
export function printPair(key: string, value: unknown, layout: Layout, style?: Style): string[] {
  const lines = blockLines(value, layout, style);
  if (!lines) return [`${printKey(key)}: ${printFlow(value, layout)}`];
  return [`${printKey(key)}:`, ...lines.map((line) => layout.indent + line)];
}

/** The same for one item of a list. */
export function printItem(value: unknown, layout: Layout, style?: Style): string[] {
  const lines = blockLines(value, layout, style) ?? [printFlow(value, layout)];
  return lines.map((line, index) => (index === 0 ? "- " : "  ") + line);
}
