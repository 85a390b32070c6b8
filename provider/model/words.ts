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

/** A cursor over the words of one configuration line. */
export class Words {
  private readonly words: readonly string[];
  private readonly lowerCase: readonly string[];
  private index = 0;

  constructor(readonly text: string) {
    this.words = text.split(/\s+/);
    this.lowerCase = text.toLowerCase() === text ? this.words : this.words.map((word) => word.toLowerCase());
  }

  get next(): string | undefined {
    return this.words[this.index];
  }

  get nextIsNumber(): boolean {
    return /^-?\d+$/.test(this.next ?? "");
  }

  /** The words that are left, one space apart. */
  get rest(): string {
    return this.words.slice(this.index).join(" ");
  }

  rewind(): this {
    this.index = 0;
    return this;
  }

  /** Takes the next word if it is `keyword`, whole or abbreviated. */
  take(keyword: string, shortest?: number): boolean {
    const word = this.lowerCase[this.index] ?? "";
    if (!keyword.startsWith(word) || word.length < Math.min(shortest ?? shortestForm(keyword), keyword.length))
      return false;
    this.index += 1;
    return true;
  }

  /** Takes all of the keywords or none. After the first, few others can follow, so three letters of each will do. */
  takeAll(keywords: readonly string[]): boolean {
    const start = this.index;
    for (const keyword of keywords) {
      if (this.take(keyword, this.index === start ? undefined : 3)) continue;
      this.index = start;
      return false;
    }
    return true;
  }

  takeOneOf<Keyword extends string>(keywords: readonly Keyword[], shortest?: number): Keyword | undefined {
    return keywords.find((keyword) => this.take(keyword, shortest));
  }

  oneOf<Keyword extends string>(keywords: readonly Keyword[], shortest?: number): Keyword {
    return this.takeOneOf(keywords, shortest) ?? this.fail(keywords.map(quote).join(" or "));
  }

  expect(keyword: string): void {
    this.oneOf([keyword]);
  }

  word(what: string): string {
    return this.next === undefined ? this.fail(what) : (this.words[this.index++] ?? "");
  }

  /** A whole number, whose range a rule checks: whatever a router prints must be readable. */
  amount(what: string): number {
    return /^\d{1,15}$/.test(this.next ?? "") ? Number(this.word(what)) : this.fail(`${what}, a whole number from 0`);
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
}
