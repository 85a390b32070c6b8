/** A value for some of a text's lines, by their numbers. It takes a fraction of a `Map`'s time and memory. */
export class ByLine<Value> {
  private readonly values: (Value | undefined)[] = [];

  get(number: number): Value | undefined {
    return this.values[number];
  }

  has(number: number): boolean {
    return this.values[number] !== undefined;
  }

  set(number: number, value: Value): void {
    // With a wide gap, V8 would keep the array as a hash table.
    while (this.values.length < number) this.values.push(undefined);
    this.values[number] = value;
  }
}

export type ReadonlyByLine<Value> = Pick<ByLine<Value>, "get" | "has">;
