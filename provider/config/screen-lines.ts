import { stripVTControlCharacters } from "node:util";
import { NetironError } from "../../schema/diagnostics/diagnostics.js";
import { checkLimit, inputLimits } from "../../schema/validation/input-limits.js";
import { linesByFeed, PAGER_PROMPT, withPlainSpaces } from "../../schema/policy/text.js";

/** A line of a terminal's log as the screen showed it. */
export interface ScreenLine {
  readonly number: number;
  /** The text with its indentation. It is never blank. */
  readonly shown: string;
}

const DATE = String.raw`(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d{8}|(?:[A-Z][a-z]{2} ){1,2} ?\d\d?)[ T_-]`;
const TIME = String.raw`\d\d?:\d\d:\d\d(?:[.,:]\d{1,9})?(?: ?[AP]M|Z|[+-]\d\d:?\d\d)?`;
const IN_BRACKETS = String.raw`[[(][^\])]{0,40}\d:\d\d[^\])]{0,24}[\])]`;
/** Leaves the blanks after the timestamp, since one line alone does not show which of them are indentation. */
const TIMESTAMP = new RegExp(`^(?:${IN_BRACKETS}|(?:${DATE})?${TIME})(?: ?[:|>§-])?`);

/** What follows the pager's marker up to the next line's text: `^H` is how some viewers save a backspace. */
const ERASURE = /^(?:[ \b]|\^H)*/;
const DEEPEST_INDENT = 8;

/** A line that needs no cleaning, as nearly all do: printable ASCII without a timestamp, a final space or `^M`. */
const PLAIN_LINE = /^(?=[ !a-z])[ -~]*[!-LN-~]$/;

const ESCAPE = "\x1b";
const CURSOR_LEFT = new RegExp(String.raw`${ESCAPE}\[(\d{0,2})D`, "g");
const WINDOW_TITLE = new RegExp(String.raw`${ESCAPE}\][^\x07${ESCAPE}]*\x07`, "g");

function withoutEscapes(line: string): string {
  if (!line.includes(ESCAPE)) return line;
  const withBackspaces = line
    .replace(WINDOW_TITLE, "")
    .replace(CURSOR_LEFT, (_, count: string) => "\b".repeat(Number(count || 1)))
    .replaceAll(`\b${ESCAPE}[K`, "\b \b");
  // Node's pattern is quadratic on a long run of parameters, which no terminal sends.
  return stripVTControlCharacters(withBackspaces.replace(/[;#?()[\]\d]{64,}/g, ""));
}

function withoutNoise(raw: string): string {
  const line = withoutEscapes(raw).replaceAll("\x03", "^C").replace(/\^M$/, "");
  return withPlainSpaces(line).replace(/[^\P{Cc}\b]|\xff/gu, "");
}

/** A backspace moves the cursor, and what comes next overwrites. */
function overwritten(line: string): string {
  if (!line.includes("\b")) return line;
  const cells: string[] = [];
  let cursor = 0;
  for (const character of line) {
    if (character === "\b") cursor = Math.max(0, cursor - 1);
    else cells[cursor++] = character;
  }
  return cells.join("");
}

/** What follows the pager's marker, or undefined for a line without one. */
function afterMarker(line: string): string | undefined {
  const start = line.lastIndexOf(PAGER_PROMPT);
  if (start !== -1) return line.slice(start + PAGER_PROMPT.length);
  const short = /^ ?--More--/.exec(line);
  return short ? line.slice(short[0].length) : undefined;
}

/** The line that was printed over the marker, with its own indentation. Undefined if that cannot be told. */
function afterErasure(rest: string): string | undefined {
  const erasure = ERASURE.exec(rest)?.[0] ?? "";
  const text = rest.slice(erasure.length);
  if (text === "") return "";
  // A log without control characters keeps the blanks that covered the marker.
  const indent = (erasure.split(/[\bH]/).at(-1)?.length ?? 0) % PAGER_PROMPT.length;
  return indent > DEEPEST_INDENT ? undefined : " ".repeat(indent) + text;
}

function unclearIndentation(file: string, line: number): NetironError {
  const message = "What is left of a --More-- prompt hides whether this line is indented.";
  const hint = 'Remove the prompt, or save the configuration again after "terminal length 0".';
  return new NetironError("AMBIGUOUS_TEXT", message, hint, { file, line });
}

/** Removes escapes, timestamps, pager prompts and blank lines. Each line keeps its number in the file. */
export function screenLines(text: string, file: string): ScreenLine[] {
  const lines: (ScreenLine & { hadTimestamp: boolean })[] = [];
  let number = 0;
  for (const pieces of linesByFeed(text.replaceAll("\0", ""), file)) {
    let isErasing = false;
    for (const raw of pieces) {
      // A carriage return that erases the pager's marker does not start a new line.
      if (!isErasing) number++;
      checkLimit(inputLimits.lineLength, raw.length, () => ({ file, line: number }));
      if (PLAIN_LINE.test(raw) && !raw.includes("--More--")) {
        isErasing = false;
        lines.push({ number, shown: raw, hadTimestamp: false });
        continue;
      }
      const clean = withoutNoise(raw);
      const line = clean.replace(TIMESTAMP, "");
      const rest = afterMarker(line);
      const shown = rest === undefined ? line : afterErasure(rest);
      if (shown === undefined) throw unclearIndentation(file, number);
      const visible = overwritten(shown).trimEnd();
      isErasing = visible === "" && (isErasing || rest !== undefined);
      const hadTimestamp = line !== clean && rest === undefined && !line.includes("\b\b");
      if (visible !== "") lines.push({ number, shown: visible, hadTimestamp });
    }
  }
  const blanksAfterTimestamp = marginOf(lines.filter(({ hadTimestamp }) => hadTimestamp));
  return lines.map((line) =>
    line.hadTimestamp ? { number: line.number, shown: line.shown.slice(blanksAfterTimestamp) } : line,
  );
}

/** The indentation that all lines share. */
export function marginOf(lines: readonly ScreenLine[]): number {
  return lines.reduce((least, { shown }) => least && Math.min(least, shown.search(/\S/)), Infinity);
}
