export const MAX_LINE_LENGTH = 4096;

const ESCAPE = "\x1b";
const CONTROL_U = "\x15";
const RUB_OUT = "\b \b";

/** The line being typed. */
export class LineEditor {
  private characters: string[] = [];
  private escape: "none" | "started" | "parameters" = "none";

  get text(): string {
    return this.characters.join("");
  }

  /** Returns the line and starts a new one. */
  take(): string {
    const { text } = this;
    this.characters = [];
    this.escape = "none";
    return text;
  }

  /** Returns the echo. */
  press(key: string): string {
    if (this.swallowsEscape(key)) return "";
    if (key === "\b" || key === "\x7f") return this.characters.pop() === undefined ? "" : RUB_OUT;
    if (key === CONTROL_U) return RUB_OUT.repeat(this.characters.splice(0).length);

    const character = key === "\t" ? " " : key;
    // One character over the limit is kept, so that a long line is refused instead of run in part.
    if (/\p{Cc}/u.test(character) || this.characters.length > MAX_LINE_LENGTH) return "";
    this.characters.push(character);
    return character;
  }

  /** Arrow and function keys would otherwise leave their letters in the line. */
  private swallowsEscape(key: string): boolean {
    if (key === ESCAPE) this.escape = "started";
    else if (this.escape === "started") this.escape = key === "[" || key === "O" ? "parameters" : "none";
    else if (this.escape === "parameters") this.escape = /[\d;]/.test(key) ? "parameters" : "none";
    else return false;
    return true;
  }
}
