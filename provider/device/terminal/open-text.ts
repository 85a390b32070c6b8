import { SYSLOG_START } from "./phrases.js";

/** Longer than any prompt, the pager's marker, or the start of a syslog message. */
const LOOK_BACK = 512;

/** A line that has not ended. Only its end is searched as it grows, so a long one in small pieces stays cheap. */
export class OpenText {
  private older = "";
  private olderHasMessage = false;

  constructor(public end = "") {}

  get whole(): string {
    return this.older + this.end;
  }

  get hasMessage(): boolean {
    return this.olderHasMessage || SYSLOG_START.test(this.end);
  }

  append(piece: string): void {
    if (this.end.length > 2 * LOOK_BACK) {
      this.olderHasMessage = this.hasMessage;
      this.older += this.end.slice(0, -LOOK_BACK);
      this.end = this.end.slice(-LOOK_BACK);
    }
    this.end += piece;
  }
}
