import { blockOf, fit } from "../../config/dialect/shapes.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { PlacedLine } from "../../config/config-diff.js";
import { lineId, subjectOfLine, type TypedLine } from "../../config/typed-lines.js";

/** No cap and no rounding moves a value this far. */
const FAR = 20;

const numbersOf = (operands: object = {}): number[] => Object.values(operands).map(Number);

/** Whether the router shows numbers so unlike ours that it must print them in a unit or an order that we do not know. */
function isDistorted({ fit: sent }: TypedLine, { mode, text }: PlacedLine): boolean {
  const shown = fit(blockOf(mode), text);
  if (shown?.shape !== sent?.shape) return false;
  const [ours, theirs] = [numbersOf(sent?.operands), numbersOf(shown?.operands)];
  const isFar = (value: number, index: number): boolean => {
    const other = theirs[index] ?? value;
    return Math.max(value, other) >= FAR * Math.max(1, Math.min(value, other));
  };
  const isShuffled = ours.join() !== theirs.join() && ours.toSorted().join() === theirs.toSorted().join();
  return isShuffled || ours.some(isFar);
}

/** A misfire is a line that sets another value than it says. This notes them, so that an undo does not type one. */
export class Misfires {
  /** The lines of the undo that have misfired. */
  private readonly lines = new Map<string, TypedLine>();
  /** The settings that the router prints with numbers that we cannot explain, as of the last read. */
  private distorted = new Set<string | undefined>();
  private firstSeen: ReadonlySet<string> | undefined;
  /** The settings that hold neither the old value nor the new, as of the last read. */
  wrong = new Set<string | undefined>();

  /** `unseen` are the lines that the router has taken and never shown, and `fresh` those that the first read lacked. */
  notice(unseen: { forward: readonly TypedLine[]; undo: readonly TypedLine[] }, fresh: readonly PlacedLine[]): void {
    const printedOf = ({ printed }: PlacedLine): string => printed.join("\n");
    const firstSeen = (this.firstSeen ??= new Set(fresh.map(printedOf)));
    const inPlace = unseen.forward.length + unseen.undo.length > 0 ? groupBy(fresh, subjectOfLine) : undefined;
    const shownFor = ({ subject = "" }: TypedLine): PlacedLine[] => inPlace?.get(subject) ?? [];
    const distorted = unseen.forward.filter((line) => shownFor(line).some((shown) => isDistorted(line, shown)));
    const wrong = unseen.undo.filter((line) => shownFor(line).some((shown) => !firstSeen.has(printedOf(shown))));
    for (const line of wrong) this.lines.set(line.id, line);
    this.distorted = new Set(distorted.map(({ subject }) => subject));
    this.wrong = new Set(wrong.map(({ subject }) => subject));
  }

  get isEmpty(): boolean {
    return this.lines.size + this.distorted.size === 0;
  }

  forbidsTyped(line: TypedLine): boolean {
    return !line.isRemoval && (this.lines.has(line.id) || this.distorted.has(line.subject));
  }

  forbids(line: PlacedLine): boolean {
    return this.lines.has(lineId(line)) || (this.distorted.size > 0 && this.distorted.has(subjectOfLine(line)));
  }
}
