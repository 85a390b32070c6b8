import type { IndentedLine } from "../../config/dialect/read-lines.js";

/** What one command did to the text of a configuration. */
export interface TextChange {
  /** Where the new lines stand in the later text. */
  readonly inserted: readonly number[];
  readonly removed: readonly IndentedLine[];
}

const isSame = (left: IndentedLine | undefined, right: IndentedLine | undefined): boolean =>
  left !== undefined && left.text === right?.text && left.indent === right.indent;

export const isBlank = ({ text }: IndentedLine): boolean => text === "" || text.startsWith("!");

/**
 * A block that goes before another with the same header looks like its body and then that header. Moving the span up
 * gives the same text, and one that starts with its header.
 */
function slideToHeader(lines: readonly IndentedLine[], from: number, to: number): number {
  const indentAt = (index: number): number => lines[index]?.indent ?? 0;
  let best = 0;
  for (let up = 1; to > from && isSame(lines[from - up], lines[to - up]); up += 1)
    if (indentAt(from - up) < indentAt(from - best) && !isBlank(lines[from - up] ?? { text: "", indent: 0 })) best = up;
  return best;
}

/** Compares the lines in order, since a router may print the same default after each of several lines. */
export function textChange(before: readonly IndentedLine[], after: readonly IndentedLine[]): TextChange {
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && isSame(before[head], after[head])) head += 1;
  while (head + tail < shortest && isSame(before.at(-1 - tail), after.at(-1 - tail))) tail += 1;

  const removed = before.slice(head, before.length - tail);
  const up = removed.length === 0 ? slideToHeader(after, head, after.length - tail) : 0;
  const inserted: number[] = [];
  for (const [offset, line] of after.slice(head - up, after.length - tail - up).entries()) {
    const kept = removed.findIndex((other) => isSame(line, other));
    if (kept !== -1) removed.splice(kept, 1);
    else if (!isBlank(line)) inserted.push(head - up + offset);
  }
  return { inserted, removed: removed.filter((line) => !isBlank(line)) };
}

/** The index of the line that this one is indented under. */
export function parentOf(lines: readonly IndentedLine[], index: number): number | undefined {
  const indent = lines[index]?.indent ?? 0;
  const parent = lines.slice(0, index).findLastIndex((line) => !isBlank(line) && line.indent < indent);
  return parent === -1 ? undefined : parent;
}
