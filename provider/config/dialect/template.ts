import { quote } from "../../../schema/diagnostics/diagnostics.js";
import { type OperandType, typeOf } from "./operands.js";

/** By name, in our units. The numbers of a list are one space apart. */
export type Operands = Readonly<Record<string, string>>;

export interface Slot {
  readonly name: string;
  readonly times: number;
  readonly per: number;
  /** Our values are multiples of this. It lets us restore the digits that a coarser unit drops. */
  readonly step?: number;
  /** Between the numbers of a list. */
  readonly separator: string;
}

export class TemplateError extends Error {
  constructor(
    message: string,
    readonly hint: string,
  ) {
    super(message);
  }
}

const FACTOR = String.raw`([1-9]\d{0,11})`;
const SLOT = new RegExp(String.raw`^([a-z][a-z\d-]*)(?:\*${FACTOR})?(?:/${FACTOR})?(?: step ${FACTOR})?(,)?$`);

const patterns: Record<OperandType, (separator: string) => string> = {
  number: () => String.raw`\d{1,15}`,
  word: () => String.raw`[^\s"]{1,255}`,
  list: (separator) => String.raw`\d{1,15}(?:${separator}\d{1,15})*`,
  rest: () => String.raw`(?:to )?\d{1,15}(?: (?:to )?\d{1,15})*`,
};

function parseSlot(text: string): Slot {
  const [, name, times, per, step, comma] = SLOT.exec(text) ?? [];
  if (name === undefined)
    throw new TemplateError(`${quote(`{${text}}`)} is no operand.`, "Write it as {rate}, {rate/1000} or {burst*8}.");
  if ((times ?? per ?? step) !== undefined && typeOf(name) !== "number")
    throw new TemplateError(`{${name}} is no number, so it has no scale.`, `Write {${name}}.`);
  const grid = step === undefined ? undefined : Number(step);
  return { name, times: Number(times ?? 1), per: Number(per ?? 1), step: grid, separator: comma ?? " " };
}

export function formatSlot({ name, times = 1, per = 1, step, separator }: Partial<Slot> & Pick<Slot, "name">): string {
  const scale = (times > 1 ? `*${times}` : "") + (per > 1 ? `/${per}` : "") + (step ? ` step ${step}` : "");
  return `{${name}${scale}${separator === "," ? "," : ""}}`;
}

const isScaled = ({ times, per }: Slot): boolean => times !== per;

function toRouter(value: string, slot: Slot): string {
  if (!isScaled(slot)) return value.replaceAll(" ", slot.separator);
  return String(Math.round((Number(value) * slot.times) / slot.per));
}

function fromRouter(text: string, slot: Slot): string {
  if (!isScaled(slot)) return typeOf(slot.name) === "list" ? text.replaceAll(slot.separator, " ") : text;
  const { times, per, step = 1 } = slot;
  const value = Math.round((Number(text) * per) / times);
  const onStep = Math.round(value / step) * step;
  return String(Math.abs(onStep - value) < per / times ? onStep : value);
}

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** Leaves one blank between words, and keeps only whether a line is indented, not how far. */
export function tidy(text: string): string {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  const margin = lines[0]?.search(/\S/) ?? 0;
  return lines.map((line) => (line.search(/\S/) > margin ? " " : "") + line.trim().replace(/\s+/g, " ")).join("\n");
}

/** One way to write one line of ours, with its operands in braces. It may be several lines. */
export class Template {
  readonly text: string;
  readonly slots: readonly Slot[];
  readonly lineCount: number;
  /** The fixed text before, between and after the slots. */
  private readonly fixed: readonly string[];
  private readonly start: string;
  private readonly pattern: RegExp;

  constructor(written: string) {
    this.text = tidy(written);
    this.lineCount = this.text.split("\n").length;
    const pieces = this.text.split(/\{([^{}]*)\}/);
    this.fixed = pieces.filter((_, index) => index % 2 === 0);
    this.start = this.fixed[0]?.split("\n")[0] ?? "";
    this.slots = pieces.filter((_, index) => index % 2 === 1).map(parseSlot);
    if (this.fixed.some((piece) => /[{}]/.test(piece)))
      throw new TemplateError("A brace has no partner.", "Write an operand as {rate}.");
    if (this.fixed.slice(1, -1).includes(""))
      throw new TemplateError("Two operands touch, so they cannot be told apart.", "Put a blank between them.");
    const groups = this.slots.map(({ name, separator }) => `(${patterns[typeOf(name)](separator)})`);
    const source = this.fixed.map(
      (piece, index) => escapeRegExp(piece.replaceAll("\n ", "\n")) + (groups[index] ?? ""),
    );
    this.pattern = new RegExp(`^${source.join("")}$`);
  }

  /** The words that hold no operand. */
  get keywords(): string[] {
    return this.text
      .replace(/\S*\{[^}]*\}\S*/g, "")
      .split(/\s+/)
      .filter(Boolean);
  }

  get hasScale(): boolean {
    return this.slots.some(isScaled);
  }

  /** Of two templates that fit a line, the one with more fixed text is meant. */
  get specificity(): number {
    return this.fixed.reduce((sum, piece) => sum + piece.length, 0);
  }

  /** A quick test of a text's first line, which rules out nearly every template. */
  mayStart(text: string): boolean {
    return text.startsWith(this.start);
  }

  /** `text` has single blanks, and no indentation. */
  match(text: string): Operands | undefined {
    const found = this.mayStart(text) && this.pattern.exec(text);
    if (!found) return undefined;
    const operands: Record<string, string> = {};
    for (const [index, slot] of this.slots.entries()) {
      const value = fromRouter(found[index + 1] ?? "", slot);
      if ((operands[slot.name] ??= value) !== value) return undefined;
    }
    return operands;
  }

  fill(operands: Operands): string {
    const values = this.slots.map((slot) => toRouter(operands[slot.name] ?? "", slot));
    return this.fixed.map((piece, index) => piece + (values[index] ?? "")).join("");
  }
}
