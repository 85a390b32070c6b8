import { NetironError, quote } from "../../schema/diagnostics/diagnostics.js";

/** By the measure's name. The router's counters have 64 bits, which is more than a number holds. */
export type Values = Readonly<Record<string, bigint>>;

const HINT =
  "Its layout may differ on this release. Record the output with --log, and read the other kinds with --kind.";

/** A number longer than any counter or name. It is refused, since `BigInt` is slow on very many digits. */
const ENDLESS_NUMBER = /(?<!\d)\d{65}/;

/** The output of one command, a line at a time. No line is skipped, since it may change what the next one means. */
export class Printout {
  private readonly lines: readonly string[];
  private next = 0;

  /** Column widths and blank lines are ignored, since they are not known for any layout. */
  constructor(
    private readonly command: string,
    lines: readonly string[],
  ) {
    this.lines = lines.map((line) => line.replace(/\s+/g, " ").trim()).filter(Boolean);
  }

  /** The pattern's groups, if the next line matches it. */
  take(pattern: RegExp): string[] | undefined {
    const line = this.lines[this.next] ?? "";
    const match = ENDLESS_NUMBER.test(line) ? null : pattern.exec(line);
    if (match) this.next += 1;
    return match?.slice(1);
  }

  expect(pattern: RegExp, what: string): string[] {
    const groups = this.take(pattern);
    if (groups) return groups;
    throw this.unexpected(what);
  }

  /** One or more blocks, each under a line that matches `heading`. */
  blocks<Item>(heading: RegExp, what: string, read: (groups: string[]) => Item[]): Item[] {
    const items = [read(this.expect(heading, what))];
    for (let groups; (groups = this.take(heading));) items.push(read(groups));
    return items.flat();
  }

  /** Lines of a label and a number, in the order given. The labels are plain words. */
  fields(labels: Readonly<Record<string, string>>, isOptional: (name: string) => boolean = () => false): Values {
    const values = Object.entries(labels).flatMap(([name, label]): [string, bigint][] => {
      const pattern = new RegExp(`^${label} ?[: ] ?(\\d+)$`, "i");
      const [digits] = isOptional(name) ? (this.take(pattern) ?? []) : this.expect(pattern, `"${label}" and a number`);
      return digits === undefined ? [] : [[name, BigInt(digits)]];
    });
    return Object.fromEntries(values);
  }

  /** One line, whose groups are the numbers of these measures. */
  numbers(pattern: RegExp, what: string, names: readonly string[]): Values {
    return toValues(names, this.expect(pattern, what));
  }

  finish(): void {
    if (this.next < this.lines.length) throw this.unexpected("nothing more");
  }

  /** An error for output in which each line was understood, but the lines do not fit together. */
  problem(what: string): NetironError {
    return new NetironError("UNKNOWN_LAYOUT", `"${this.command}" ${what}.`, HINT);
  }

  private unexpected(what: string): NetironError {
    const [line, last] = [this.lines[this.next], this.lines.at(-1)];
    const ending = last === undefined ? "printed nothing" : `ended after ${quote(last)}`;
    return this.problem(`${line === undefined ? ending : `printed ${quote(line)}`}, where ${what} was expected`);
  }
}

export function toValues(names: readonly string[], digits: readonly string[]): Values {
  return Object.fromEntries(
    names.map((name, index) => {
      const text = digits[index];
      if (text === undefined) throw new Error(`The pattern has no group for ${name}.`);
      return [name, BigInt(text)];
    }),
  );
}
