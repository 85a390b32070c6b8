import { isList, isOperand, type Operand, type Part, type Template, type Values } from "./template.js";

/** The result of matching typed words against a template. */
export interface Reading {
  /** The operands. Set only if the words are a whole line. */
  values?: Values;
  /** How many of the words match. */
  progress: number;
  /** What may follow, if all the words match. */
  readonly next: Part[];
}

export function wordsOf(line: string): string[] {
  return line.match(/\S+/g) ?? [];
}

export function readWords({ variants }: Template, words: readonly string[], mayAbbreviate = false): Reading {
  const reading: Reading = { progress: 0, next: [] };
  const fits = (keyword: string, word: string): boolean =>
    mayAbbreviate ? keyword.toLowerCase().startsWith(word.toLowerCase()) : keyword.toLowerCase() === word.toLowerCase();

  const step = (parts: readonly Part[], at: number, values: Values): void => {
    reading.progress = Math.max(reading.progress, at);
    const [part, word] = [parts[0], words[at]];
    if (word === undefined) {
      if (part === undefined) reading.values ??= values;
      else reading.next.push(part);
    } else if (typeof part === "string") {
      if (fits(part, word)) step(parts.slice(1), at + 1, values);
    } else if (part) {
      const value = operandValue(part, word, fits);
      if (value === undefined) return;
      const more = {
        ...values,
        [part.name]: Object.hasOwn(values, part.name) ? `${values[part.name]} ${value}` : value,
      };
      step(parts.slice(1), at + 1, more);
      if (isList(part)) step(parts, at + 1, more);
    }
  };
  for (const parts of variants) step(parts, 0, {});
  return reading;
}

function operandValue(
  { type, prefix, suffix, times, over }: Operand,
  word: string,
  fits: (keyword: string, word: string) => boolean,
): string | undefined {
  if (word.length <= prefix.length + suffix.length || !word.startsWith(prefix) || !word.endsWith(suffix)) {
    return undefined;
  }
  const bare = word.slice(prefix.length, word.length - suffix.length);
  if (typeof type !== "string") return type.includes(bare) ? bare : type.find((keyword) => fits(keyword, bare));
  if (type === "word" || type === "text") return bare;
  return /^\d+$/.test(bare) ? String((BigInt(bare) * BigInt(over)) / BigInt(times)) : undefined;
}

/** The ways to read a line: as it is typed and, if it starts with `no`, as the negation of the rest. */
export function withAndWithoutNo(words: readonly string[]): { no: "" | "no "; words: readonly string[] }[] {
  const whole = { no: "", words } as const;
  return words[0]?.toLowerCase() === "no" ? [whole, { no: "no ", words: words.slice(1) }] : [whole];
}

/** Matches a whole line, or its `no` form. */
export function matchLine(
  template: Template,
  line: readonly string[],
  mayAbbreviate = false,
): { no: "" | "no "; values: Values } | undefined {
  for (const { no, words } of withAndWithoutNo(line)) {
    const { values } = readWords(template, words, mayAbbreviate);
    if (values) return { no, values };
  }
  return undefined;
}

/** Empty for an operand that takes any number or word. */
export function keywordsOf(part: Part): readonly string[] {
  if (!isOperand(part)) return [part];
  return typeof part.type === "string" ? [] : part.type.map((keyword) => part.prefix + keyword + part.suffix);
}
