import { findRefusal, WARNING } from "./phrases.js";
import type { Row } from "./screen.js";

/** Stands where a syslog message was. No row holds this character. */
export const CUT = "\0";

/** How a router echoes a line that does not fit its screen is not known. */
const LONGEST_PLAIN_ECHO = 40;

/** The visible characters, or "ink". A syslog message can only put the blanks and line breaks between them in doubt. */
export const visibleTextOf = (text: string): string => text.replace(/[\s\0]/g, "");

export function textOf(rows: readonly Row[]): string {
  return rows.map(({ text, message }) => text + (message === undefined ? "\n" : CUT)).join("");
}

export function linesOf(text: string): string[] {
  return text === ""
    ? []
    : text
        .replace(/\n$/, "")
        .split("\n")
        .map((line) => line.trimEnd());
}

/** The rows after the echo, or undefined before it has come. An earlier Enter's prompt may stand before it. */
export function afterEcho(rows: readonly Row[], typed: string): Row[] | undefined {
  const echo = visibleTextOf(typed);
  let seen = "";
  let last = rows.findIndex(({ text }) => (seen = seen.slice(-echo.length) + visibleTextOf(text)).endsWith(echo));
  if (last === -1 && typed.length > LONGEST_PLAIN_ECHO && rows.every(({ message }) => message === undefined)) {
    last = rows.findIndex(({ text }) => /[^>#]$/.test(text.trim()));
  }
  return last === -1 ? undefined : rows.slice(last + 1);
}

/** What the router printed between the echo and the prompt. */
export class Reply {
  /** Without syslog messages, each of which is taken to have cut a line. */
  readonly lines: readonly string[];
  /** The other reading: each message came between two lines. */
  readonly linesApart: readonly string[];

  constructor(
    readonly rows: readonly Row[],
    /** The unfinished last line, at which the router waits. */
    readonly prompt: string,
  ) {
    const text = textOf(rows);
    this.lines = linesOf(text.replace(/\n?\0/g, ""));
    this.linesApart = text.includes(CUT) ? linesOf(text.replaceAll(CUT, "\n")) : this.lines;
  }

  /** All that was said, without blank lines. */
  get said(): string[] {
    return this.lines.map((line) => line.trim()).filter(Boolean);
  }

  get refusal(): string | undefined {
    // The second half of a warning can read like a refusal.
    const mayBeApart = !this.lines.some((line) => WARNING.test(line));
    return findRefusal(this.lines) ?? (mayBeApart ? findRefusal(this.linesApart) : undefined);
  }

  /** For a command that prints text, in which any words may occur further down. */
  get openingRefusal(): string | undefined {
    const first = this.lines.find(Boolean) ?? "";
    return first.startsWith("!") ? undefined : findRefusal([first]);
  }

  has(pattern: RegExp): boolean {
    return this.lines.some((line) => pattern.test(line));
  }
}
