import { normalise, settingsOf, type Block } from "./blocks.js";

/** A block that QoS refers to, such as a VLAN. It is kept as text, so that a command changes only the line it edits. */
export class TextBlock {
  constructor(
    public header: string,
    public lines: string[] = [],
  ) {}

  static from(block: Block): TextBlock {
    return new TextBlock(
      block.header.raw,
      settingsOf(block).map(({ raw }) => raw),
    );
  }

  /** The matching lines, normalised. Those of nested blocks do not count. */
  find(pattern: RegExp): string[] {
    return this.lines.filter((line) => matches(line, pattern)).map(normalise);
  }

  has(pattern: RegExp): boolean {
    return this.lines.some((line) => matches(line, pattern));
  }

  /** Replaces the matching lines with one, or with none. A line that replaces nothing goes to `position`. */
  set(pattern: RegExp, text: string | undefined, position = this.lines.length): void {
    const first = this.lines.findIndex((line) => matches(line, pattern));
    this.lines = this.lines.filter((line) => !matches(line, pattern));
    if (text !== undefined) this.lines.splice(first < 0 ? position : first, 0, ` ${text}`);
  }

  print(more: readonly string[] = []): string[] {
    return [this.header].concat(this.lines, more, "!");
  }
}

function matches(line: string, pattern: RegExp): boolean {
  return !line.startsWith("  ") && pattern.test(normalise(line));
}
