// Adds, removes and moves the items of one map or list in a file's text. A comment at the end of an item's line goes
// where the item goes. A comment on a line of its own moves with the item below it, and is never removed.
import type { Piece, Span, Splice } from "./splice-bytes.js";

/** An item that stays or moves, by its index, or the lines of a new one. */
export type Slot = { readonly stays: number } | { readonly moves: number } | { readonly lines: readonly string[] };

/** What goes between two items that stay. Either of them may be missing. */
interface Stretch {
  readonly after: Span | undefined;
  readonly before: Span | undefined;
  readonly leaving: readonly Span[];
  readonly arriving: readonly (Span | readonly string[])[];
}

const isSpan = (item: Span | readonly string[]): item is Span => "start" in item;
const insertion = (at: number, pieces: readonly Piece[]): Splice => ({ start: at, end: at, pieces });
const removal = (span: Span): Splice => ({ ...span, pieces: [] });

export const lineStartAt = (text: string, offset: number): number => text.lastIndexOf("\n", offset - 1) + 1;

function lineEndAt(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end === -1 ? text.length : end;
}

/** Each with the line end above it. */
export function commentLinesIn(text: string, { start, end }: Span): Span[] {
  const comments = text.slice(start, end).matchAll(/\n[ \t]*#.*/g);
  return Array.from(comments, ({ 0: line, index }) => ({ start: start + index, end: start + index + line.length }));
}

export class ItemSplicer {
  constructor(
    private readonly text: string,
    /** At least one. In a block list, each begins with its dash. */
    private readonly items: readonly Span[],
    private readonly isFlow: boolean,
  ) {}

  splicesFor(slots: readonly Slot[]): Splice[] {
    const moving = new Set(slots.flatMap((slot) => ("moves" in slot ? (this.items[slot.moves] ?? []) : [])));
    const hasLinePerItem = this.items.every((item) => this.startsLine(item) && this.endsLine(item));
    return this.stretchesOf(slots).flatMap((stretch) => {
      if (this.isFlow && !hasLinePerItem) return this.withinLine(stretch);
      const [first] = stretch.after ? [] : [...stretch.leaving, ...(stretch.before ? [stretch.before] : [])];
      return first && !this.startsLine(first) ? this.afterDash(stretch, first) : this.byLines(stretch, moving);
    });
  }

  private stretchesOf(slots: readonly Slot[]): Stretch[] {
    const stretches: Stretch[] = [];
    let previous = -1;
    let arriving: Stretch["arriving"][number][] = [];
    for (const slot of [...slots, { stays: this.items.length }]) {
      if ("lines" in slot) arriving.push(slot.lines);
      else if ("moves" in slot) arriving.push(this.items[slot.moves] ?? []);
      else {
        const leaving = this.items.slice(previous + 1, slot.stays);
        if (leaving.length + arriving.length > 0)
          stretches.push({ after: this.items[previous], before: this.items[slot.stays], leaving, arriving });
        [previous, arriving] = [slot.stays, []];
      }
    }
    return stretches;
  }

  private byLines({ after, before, leaving, arriving }: Stretch, moving: ReadonlySet<Span>): Splice[] {
    const removals = leaving.map((item) =>
      moving.has(item)
        ? removal(this.withComments(item))
        : { ...this.linesOf(item), pieces: commentLinesIn(this.text, item) },
    );
    if (arriving.length === 0) return removals;
    const comma = this.isFlow ? "," : "";
    const pieces = arriving.flatMap((item, index): Piece[] => {
      const isLast = !before && index === arriving.length - 1 && !this.hasComma(this.items.at(-1));
      if (!isSpan(item)) return [this.indented(item) + (isLast ? "" : comma)];
      const { start, end } = this.withComments(item);
      return [{ start, end: item.end }, this.hasComma(item) ? "" : comma, { start: item.end, end }];
    });
    // What replaces an item takes its place, below the comments that it had.
    const replaced = leaving.find((item) => !moving.has(item));
    const top = this.withComments(leaving[0] ?? before ?? { start: 0, end: 0 }).start;
    const at = replaced ? this.linesOf(replaced).start : after ? this.linesOf(after).end : top;
    const separators = this.isFlow && after && !this.hasComma(after) ? [insertion(after.end, [comma])] : [];
    return [...separators, insertion(at, pieces), ...removals];
  }

  /** The first key of a map in a block list shares its line with the dash. */
  private afterDash({ before, leaving, arriving }: Stretch, { start }: Span): Splice[] {
    const newLine = this.indented([""]);
    const pieces = arriving.flatMap((item) => [isSpan(item) ? item : item.join(newLine), newLine]);
    const end = before?.start ?? leaving.at(-1)?.end ?? start;
    const comments = commentLinesIn(this.text, { start, end });
    return [
      {
        start,
        end,
        pieces: [
          ...pieces.slice(0, -1),
          ...comments,
          ...(before && pieces.length + comments.length > 0 ? [newLine] : []),
        ],
      },
    ];
  }

  private withinLine({ after, before, leaving, arriving }: Stretch): Splice[] {
    const pieces = arriving.flatMap((item) => [", ", isSpan(item) ? item : item.join(" ")]).slice(1);
    const [first, last] = [leaving[0], leaving.at(-1)];
    if (!first || !last)
      return [after ? insertion(after.end, [", ", ...pieces]) : insertion(before?.start ?? 0, [...pieces, ", "])];
    if (pieces.length > 0) return [{ start: first.start, end: last.end, pieces }];
    // One separator goes too, and not one that has a comment in it.
    const sides = [
      ...(before ? [{ start: first.start, end: before.start }] : []),
      ...(after ? [{ start: after.end, end: last.end }] : []),
    ];
    const bare = sides.find(({ start, end }) => !this.text.slice(start, end).includes("#"));
    return [removal(bare ?? { start: first.start, end: last.end + Number(this.text[last.end] === ",") })];
  }

  private indented(lines: readonly string[]): string {
    const start = this.items[0]?.start ?? 0;
    const margin = " ".repeat(start - lineStartAt(this.text, start));
    return lines.map((line) => `\n${margin}${line}`).join("");
  }

  /** From the line end above, since the file's last line may have none of its own. */
  private linesOf({ start, end }: Span): Span {
    return { start: lineStartAt(this.text, start) - 1, end: lineEndAt(this.text, end) };
  }

  private withComments(item: Span): Span {
    const { end } = this.linesOf(item);
    let { start } = this.linesOf(item);
    while (start > 0 && /^\s*#/.test(this.text.slice(lineStartAt(this.text, start), start)))
      start = lineStartAt(this.text, start) - 1;
    return { start, end };
  }

  private startsLine({ start }: Span): boolean {
    return this.text.slice(lineStartAt(this.text, start), start).trim() === "";
  }

  private endsLine({ end }: Span): boolean {
    return /^\s*,?\s*(#.*)?$/.test(this.text.slice(end, lineEndAt(this.text, end)));
  }

  private hasComma(item: Span | undefined): boolean {
    return item !== undefined && /^\s*,/.test(this.text.slice(item.end, lineEndAt(this.text, item.end)));
  }
}
