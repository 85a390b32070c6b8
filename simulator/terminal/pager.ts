const PAGE_LINES = 23;
const MARKER = "--More--, next page: Space, next line: Return key, quit: Control-c";
const ERASE_MARKER = "\b".repeat(MARKER.length) + " ".repeat(MARKER.length) + "\b".repeat(MARKER.length);

const linesByKey = new Map([
  [" ", PAGE_LINES],
  ["\r", 1],
  ["\n", 1],
]);

/** Hands out one reply, a page at a time. */
export class Pager {
  private shown = 0;

  constructor(private readonly lines: readonly string[]) {}

  get finished(): boolean {
    return this.shown >= this.lines.length;
  }

  start(paging: boolean): string {
    return this.show(paging ? PAGE_LINES : Infinity);
  }

  /** Returns nothing for a key that has no meaning here. */
  press(key: string): string | undefined {
    if (key === "\x03" || key === "q") {
      this.shown = this.lines.length;
      return ERASE_MARKER;
    }
    const count = linesByKey.get(key);
    return count === undefined ? undefined : ERASE_MARKER + this.show(count);
  }

  private show(count: number): string {
    const page = this.lines.slice(this.shown, this.shown + count);
    this.shown += page.length;
    return [...page, this.finished ? "" : MARKER].join("\r\n");
  }
}
