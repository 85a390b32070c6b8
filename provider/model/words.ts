import { quote } from "../../schema/diagnostics/diagnostics.js";
import { formatRange, isWithin, type Limit } from "../../schema/resources/limits.js";
import type { Code } from "../../schema/diagnostics/codes/index.js";

export class LineError extends Error {
  constructor(
    readonly code: Code,
    message: string,
    readonly hint = "Correct the line.",
    readonly severity: "error" | "warning" = "error",
  ) {
    super(message);
  }
}

/** Three letters, and past a hyphen, so that `qos` is never taken for `qos-mapping`. */
function shortestForm(keyword: string): number {
  return Math.min(keyword.length, Math.max(3, keyword.indexOf("-") + 2));
}

/** Any white space but single blanks, which is all that a router prints. */
const UNEVEN = /[^\S ]| {2}/;

const [UPPER_A, UPPER_Z, TO_LOWER_CASE] = [0x41, 0x5a, 0x20];
const [ZERO, MOST_DIGITS] = [0x30, 15];

const lowerCase = (code: number): number => (code >= UPPER_A && code <= UPPER_Z ? code + TO_LOWER_CASE : code);

/** A cursor over the words of one configuration line. It cuts out only those that are asked for, since lines are many. */
export class Words {
  private readonly line: string;
  /** The next word's place in `line`. After the last word, it starts beyond the line. */
  private start = 0;
  private stop = 0;

  constructor(readonly text: string) {
    this.line = UNEVEN.test(text) ? text.replace(/\s+/g, " ") : text;
    this.rewind();
  }

  get next(): string | undefined {
    return this.start > this.line.length ? undefined : this.line.slice(this.start, this.stop);
  }

  get nextIsNumber(): boolean {
    return /^-?\d+$/.test(this.next ?? "");
  }

  /** The words that are left, one space apart. */
  get rest(): string {
    return this.line.slice(this.start);
  }

  rewind(): this {
    this.moveTo(0);
    return this;
  }

  /** Takes the next word if it is `keyword`, whole or abbreviated. */
  take(keyword: string, shortest?: number): boolean {
    const { line, start, stop } = this;
    const length = stop - start;
    if (length > keyword.length) return false;
    for (let at = 0; at < length; at++)
      if (lowerCase(line.charCodeAt(start + at)) !== keyword.charCodeAt(at)) return false;
    if (length < keyword.length && length < (shortest ?? shortestForm(keyword))) return false;
    this.moveTo(stop + 1);
    return true;
  }

  /** Takes all of the keywords or none. After the first, few others can follow, so three letters of each will do. */
  takeAll(keywords: readonly string[]): boolean {
    const { start } = this;
    for (const keyword of keywords) {
      if (this.take(keyword, this.start === start ? undefined : 3)) continue;
      this.moveTo(start);
      return false;
    }
    return true;
  }

  takeOneOf<Keyword extends string>(keywords: readonly Keyword[], shortest?: number): Keyword | undefined {
    for (const keyword of keywords) if (this.take(keyword, shortest)) return keyword;
    return undefined;
  }

  oneOf<Keyword extends string>(keywords: readonly Keyword[], shortest?: number): Keyword {
    return this.takeOneOf(keywords, shortest) ?? this.fail(keywords.map(quote).join(" or "));
  }

  expect(keyword: string): void {
    this.oneOf([keyword]);
  }

  word(what: string): string {
    const word = this.next ?? this.fail(what);
    this.moveTo(this.stop + 1);
    return word;
  }

  /** A whole number, whose range a rule checks: whatever a router prints must be readable. */
  amount(what: string): number {
    const { line, start, stop } = this;
    let value = stop > start && stop - start <= MOST_DIGITS ? 0 : NaN;
    for (let at = start; at < stop; at++) {
      const digit = line.charCodeAt(at) - ZERO;
      value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN;
    }
    if (Number.isNaN(value)) this.fail(`${what}, a whole number from 0`);
    this.moveTo(stop + 1);
    return value;
  }

  /** A whole number without which the line has no meaning, such as an index into a table. */
  within(limit: Limit): number {
    const value = this.amount(`the ${limit.what}`);
    if (isWithin(value, limit)) return value;
    const message = `The ${limit.what} is ${value}, but must be ${formatRange(limit)}.`;
    throw new LineError("OUT_OF_RANGE", message, `Use a value from ${formatRange(limit)}.`);
  }

  /** The number after `keyword`, if that comes next. */
  option(keyword: string, limit: Limit): number | undefined {
    return this.take(keyword) ? this.within(limit) : undefined;
  }

  /** One value, and as many more as there are numbers. */
  list<Value>(read: () => Value): Value[] {
    const values = [read()];
    while (this.nextIsNumber) values.push(read());
    return values;
  }

  end(): void {
    if (this.next !== undefined) this.fail("the end of the line");
  }

  fail(expected: string): never {
    const found = this.next === undefined ? "the line ends" : `found ${quote(this.next)}`;
    throw new LineError("INVALID_COMMAND", `Expected ${expected}, but ${found}.`);
  }

  private moveTo(start: number): void {
    const blank = this.line.indexOf(" ", start);
    this.start = start;
    this.stop = blank === -1 ? Math.max(start, this.line.length) : blank;
  }
}
