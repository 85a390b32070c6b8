import { cleanTerminalLine, PAGER_PROMPT } from "../../../schema/policy/text.js";
import { SYSLOG_START } from "./phrases.js";
import { OpenText } from "./open-text.js";

/** One finished line. */
export interface Row {
  /** What stands before any syslog message. It keeps its last blanks, since the line may go on after the message. */
  readonly text: string;
  readonly message?: string;
}

/** One way to read the line at which the router has stopped. */
export interface OpenLine {
  readonly text: string;
  /** The index of the row in which it starts. */
  readonly start: number;
}

export interface ScreenEvents {
  /** `beginnings` are what the line may be the rest of. */
  readonly onLine: (line: string, beginnings: readonly string[]) => void;
  readonly onPager: () => void;
}

/** Two dashes could be any line's start, so a marker that is cut there is known by the rest. */
const PAGER_DASHES = "--";
const PAGER_WORDS = PAGER_PROMPT.slice(PAGER_DASHES.length);
const MOST_CUTS_IN_A_LINE = 8;

function visible(raw: string): string {
  return cleanTerminalLine(raw) + raw.slice(raw.trimEnd().length).replace(/[^ ]/g, "");
}

function isPagerOnly(raw: string): boolean {
  if (raw.includes(PAGER_PROMPT)) return cleanTerminalLine(raw) === "";
  return raw.length > PAGER_DASHES.length && PAGER_PROMPT.startsWith(raw);
}

/**
 * Sorts a router's bytes into rows. A syslog message can come at any byte, with or without a line break of its own
 * before it, so the text on its two sides may be one line or two.
 */
export class Screen {
  rows: Row[] = [];
  private partial = new OpenText();
  /** The latest line, raw, in the pieces that messages have left of it. */
  private pieces: OpenLine[] = [];
  private followsMessage = false;
  private isPageTurned = false;

  constructor(private readonly events: ScreenEvents) {}

  /** Shortest first. None while a message is coming in, whatever it ends in. */
  get openLines(): OpenLine[] {
    if (this.partial.hasMessage) return [];
    return [{ text: "", start: this.rows.length }, ...this.beginnings].map(({ text, start }) => ({
      text: cleanTerminalLine(text + this.partial.end),
      start,
    }));
  }

  receive(text: string): void {
    for (const piece of text.split(/(?<=\n)/)) {
      this.partial.append(piece);
      if (!this.isPageTurned && this.partial.end.includes(PAGER_WORDS)) {
        this.isPageTurned = true;
        this.events.onPager();
      }
      if (piece.endsWith("\n")) this.endLine();
    }
  }

  /** The open line was a prompt, and has been dealt with. */
  takeOpenLine(): void {
    this.partial = new OpenText();
    this.forgetRows();
  }

  /** Keeps the open line, which may be the start of a message. */
  forgetRows(): void {
    this.rows = [];
    this.pieces = [];
  }

  private get beginnings(): OpenLine[] {
    if (!this.followsMessage) return [];
    const textFrom = (index: number): string => this.pieces.slice(index).reduce((all, { text }) => all + text, "");
    return this.pieces.map(({ start }, index) => ({ text: textFrom(index), start })).reverse();
  }

  private endLine(): void {
    const line = this.partial.whole.slice(0, -1);
    const cut = line.search(SYSLOG_START);
    const own = cut === -1 ? line : line.slice(0, cut);
    const message = cut === -1 ? undefined : cleanTerminalLine(line.slice(cut));
    this.partial = new OpenText();
    this.isPageTurned = false;

    if (message === undefined || own !== "") {
      this.events.onLine(
        cleanTerminalLine(own),
        this.beginnings.map(({ text }) => visible(text)),
      );
    }
    if (own.trim() !== "" || (own.includes(" ") && this.followsMessage)) this.addPiece(own);
    this.rows.push({ text: visible(own), message });
    if (message === undefined) return;
    this.events.onLine(message, []);
    this.followsMessage = true;
    this.resumePager();
  }

  private addPiece(raw: string): void {
    const earlier = this.followsMessage ? this.pieces.slice(-MOST_CUTS_IN_A_LINE) : [];
    this.pieces = [...earlier, { text: raw.replace(/\r{1,2}$/, ""), start: this.rows.length }];
    this.followsMessage = false;
  }

  /** The pager's marker stands at the start of a line, so a message within or after it leaves no doubt. */
  private resumePager(): void {
    const marker = this.beginnings.find(({ text }) => isPagerOnly(text));
    if (!marker) return;
    this.rows.length = marker.start;
    this.pieces = [];
    this.partial = new OpenText(marker.text);
    this.isPageTurned = marker.text.includes(PAGER_WORDS);
  }
}
