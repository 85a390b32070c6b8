export interface Line {
  readonly number: number;
  /** The line as written, with its indentation. */
  readonly raw: string;
  /** Trimmed, with single spaces. */
  readonly text: string;
}

/** A line in column 0, with the indented lines, blank lines and `!` lines after it. */
export interface Block {
  readonly header: Line;
  readonly body: Line[];
}

export function normalise(raw: string): string {
  return raw.trim().replace(/\s{2,}|[^\S ]/g, " ");
}

export function indentOf(raw: string): number {
  return raw.length - raw.trimStart().length;
}

export function isSeparator({ text }: Pick<Line, "text">): boolean {
  return text === "" || text === "!";
}

export function isComment(line: Line): boolean {
  return line.raw.startsWith("!") && !isSeparator(line);
}

/** The indented lines of a block. */
export function settingsOf(block: Block): Line[] {
  return block.body.filter((line) => !isSeparator(line) && indentOf(line.raw) > 0);
}

/** Splits configuration text, up to its `end` line. */
export function splitBlocks(config: string): Block[] {
  const lines = toLines(config);
  const blocks: Block[] = [];
  let bannerEnd = 0;
  for (const line of lines) {
    const current = blocks.at(-1);
    if (current && (line.number <= bannerEnd || !/^[^\s!]/.test(line.raw))) {
      current.body.push(line);
    } else if (line.text === "end") {
      break;
    } else if (!isSeparator(line) && !/^!?Current configuration:$/.test(line.text)) {
      blocks.push({ header: line, body: [] });
      bannerEnd = lastLineOfBanner(line, lines);
    }
  }
  return blocks;
}

function toLines(config: string): Line[] {
  const raws = config
    .replace(/^\uFEFF/, "")
    .trimEnd()
    .split(/\r*\n|\r/);
  // A configuration quoted inside another file is often indented as a whole.
  const margin = raws.reduce((least, raw) => (raw.trim() ? Math.min(least, indentOf(raw)) : least), Infinity);
  return raws.map((raw, index) => ({ number: index + 1, raw: raw.slice(margin), text: normalise(raw) }));
}

/** A banner's text runs to its delimiter, and may look like any command. */
function lastLineOfBanner(header: Line, lines: readonly Line[]): number {
  const [, delimiter, rest = ""] = /^banner (?:[a-z_-]+ )?(\^C|[^\w\s]|\w$)(.*)$/.exec(header.text) ?? [];
  if (delimiter === undefined || rest.includes(delimiter)) return 0;
  return lines.find(({ number, raw }) => number > header.number && raw.includes(delimiter))?.number ?? 0;
}
