/**
 * The notation of a spelling.
 *
 *     word                a keyword
 *     {rate}              a number
 *     {name:word}         any word; `{to:numbers}` several numbers; `{rest:text}` several words
 *     {way:input|output}  one of several keywords
 *     [a {b}]             optional: printed if its operands have values
 *
 * The usual line gives each operand its type. The router's line only names it, and may scale it or attach text:
 * `{rate/1000}`, `{bytes*8}`, `rate={rate}`, `{rate}bps`.
 */
import { SimulatorError } from "../errors.js";

export type OperandType = "number" | "word" | "numbers" | "text" | readonly string[];

export interface Operand {
  readonly name: string;
  readonly type: OperandType;
  readonly prefix: string;
  readonly suffix: string;
  readonly times: number;
  readonly over: number;
}

export type Part = string | Operand;

export interface Template {
  /** One for each choice of optional groups, the longest first. */
  readonly variants: readonly (readonly Part[])[];
  readonly operands: readonly Operand[];
}

/** The operands by name, with the values that the usual line has. */
export type Values = Readonly<Record<string, string>>;

const OPERAND = /^([^{}]*)\{([a-z][\w-]*)(?::([^{}]+)|([*/])([1-9]\d{0,9}))?\}([^{}]*)$/i;
const TYPES = ["number", "word", "numbers", "text"] as const;
const MAX_OPTIONAL_GROUPS = 8;

export function isOperand(part: Part): part is Operand {
  return typeof part !== "string";
}

export function isList({ type }: Operand): boolean {
  return type === "numbers" || type === "text";
}

/** `usual` is the template that gives the operands their types. Omit it when compiling that template itself. */
export function compileTemplate(text: string, usual?: Template): Template {
  if (/\p{Cc}|\?/u.test(text)) throw new SimulatorError("has a character that cannot be typed. Use one plain line");
  const groups = text
    .split(/(\[[^[\]]*\])/)
    .map((piece, index) => ({ isOptional: index % 2 === 1, words: index % 2 === 1 ? piece.slice(1, -1) : piece }))
    .map(({ isOptional, words }) => ({
      isOptional,
      parts: (words.match(/\S+/g) ?? []).map((word) => compilePart(word, usual)),
    }));
  const optional = groups.filter(({ isOptional }) => isOptional);
  if (groups.every(({ isOptional, parts }) => isOptional || parts.length === 0)) {
    throw new SimulatorError("has no word that is always there. Give it one outside [ ]");
  }
  if (optional.length > MAX_OPTIONAL_GROUPS) {
    throw new SimulatorError(`has more than ${MAX_OPTIONAL_GROUPS} optional groups. Split the rule`);
  }
  if (!usual && optional.some(({ parts }) => !parts.some(isOperand))) {
    throw new SimulatorError("has an optional group without an operand. Write a keyword as [{name:keyword}]");
  }
  const operands = groups.flatMap(({ parts }) => parts.filter(isOperand));
  const twice = operands.find(({ name }, index) => operands.findIndex((other) => other.name === name) < index);
  if (twice) throw new SimulatorError(`has {${twice.name}} twice. Give each operand a name of its own`);

  const variants = groups.reduce<Part[][]>(
    (starts, { isOptional, parts }) =>
      starts.flatMap((start) => (isOptional ? [[...start, ...parts], start] : [[...start, ...parts]])),
    [[]],
  );
  return { variants, operands };
}

function compilePart(word: string, usual: Template | undefined): Part {
  if (/[[\]]/.test(word)) throw new SimulatorError("has a [ or ] without its partner. Groups do not nest");
  if (!/[{}]/.test(word)) return word;
  const [, prefix = "", name, declared, operator, factor, suffix = ""] = OPERAND.exec(word) ?? [];
  if (name === undefined) {
    throw new SimulatorError(`has ${word}, which is no operand. Write {rate}, {name:word} or {rate/1000}`);
  }
  const scale = { times: operator === "*" ? Number(factor) : 1, over: operator === "/" ? Number(factor) : 1 };
  if (!usual) {
    if (operator || prefix || suffix) throw new SimulatorError(`has ${word}. Scales and attached text go in "printed"`);
    const type = TYPES.find((known) => known === (declared ?? "number")) ?? (declared ?? "").split("|");
    return { name, type, prefix, suffix, ...scale };
  }
  const type = usual.operands.find((operand) => operand.name === name)?.type;
  if (!type) throw new SimulatorError(`has {${name}}, which "usual" lacks. Use the same names in both`);
  if (declared) throw new SimulatorError(`has ${word}. Only "usual" gives types, so write {${name}}`);
  if (operator && type !== "number") throw new SimulatorError(`scales {${name}}, which is no number. Drop the scale`);
  return { name, type, prefix, suffix, ...scale };
}

/** Fills in a template. Returns undefined if a required operand has no value. */
export function render({ variants }: Template, values: Values): string | undefined {
  return variants
    .find((parts) => parts.every((part) => !isOperand(part) || Object.hasOwn(values, part.name)))
    ?.map((part) => (isOperand(part) ? renderOperand(part, values[part.name] ?? "") : part))
    .join(" ");
}

function renderOperand({ prefix, suffix, times, over }: Operand, value: string): string {
  const scaled = times === over ? value : String((BigInt(value) * BigInt(times)) / BigInt(over));
  return scaled
    .split(" ")
    .map((word) => prefix + word + suffix)
    .join(" ");
}
