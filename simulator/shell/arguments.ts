export type Capture = readonly [name: string, value: string];

/** The words of a parsed line, by the names that its syntax gave them. A plain keyword is its own name. */
export class Arguments {
  constructor(readonly captures: readonly Capture[]) {}

  /** The line without its `no`, with keywords in full and numbers in their plain form. */
  get words(): string[] {
    return this.captures.filter(([name]) => name !== "no").map(([, value]) => value);
  }

  has(name: string): boolean {
    return this.optionalWord(name) !== undefined;
  }

  optionalWord(name: string): string | undefined {
    return this.captures.find(([captured]) => captured === name)?.[1];
  }

  word(name: string): string {
    const value = this.optionalWord(name);
    if (value === undefined) throw new Error(`The command's syntax does not always give "${name}".`);
    return value;
  }

  optionalNumber(name: string): number | undefined {
    return this.has(name) ? this.number(name) : undefined;
  }

  number(name: string): number {
    return Number(this.word(name));
  }

  numbers(name: string): number[] {
    return this.captures.filter(([captured]) => captured === name).map(([, value]) => Number(value));
  }
}
