import type { TerminalListener } from "../device/terminal/terminal-log.js";
import type { ScriptLine } from "../model/command.js";

export interface Exchange {
  readonly line: ScriptLine;
  readonly replies: string[];
}

const PROMPT = /^(SSH|telnet)@/;
/** A syslog message can interrupt any reply, and has nothing to do with our line. */
const SYSLOG = /^(SYSLOG:|<\d+>|[A-Z][a-z]{2} +\d+ \d\d:\d\d:\d\d)/;

/** Picks the router's replies to configuration lines out of all that a link hears. */
export class Dialogue {
  private announced: Exchange | undefined;
  private current: { readonly echo: string; readonly replies: string[] } | undefined;

  readonly listener: TerminalListener = (direction, heard) => {
    const text = heard.trim();
    if (direction === "sent") {
      this.current = this.announced && { echo: text, replies: this.announced.replies };
      this.announced = undefined;
    } else if (this.current && text !== "" && text !== this.current.echo && !PROMPT.test(text) && !SYSLOG.test(text)) {
      this.current.replies.push(text);
    }
  };

  /** Call this before a line is sent. Its replies are added to the result as they arrive. */
  announce(line: ScriptLine): Exchange {
    this.announced = { line, replies: [] };
    return this.announced;
  }

  /** Stops collecting, since after a lost connection the next text is the banner of a new login. */
  stop(): void {
    this.announced = this.current = undefined;
  }
}
