/** Words of a line that belong together, and so move together. */
export interface Phrase {
  readonly words: readonly string[];
  readonly isOptional: boolean;
  /** It helps to name the object, so it stays in the header when the line prints as a block. */
  readonly isKey: boolean;
}

export type Line = readonly Phrase[];

export interface Operand {
  readonly name: string;
  /** Left out for a number. */
  readonly type: string | undefined;
  readonly unit: string | undefined;
}

/** Reads the notation of `Sample.lines`. */
export function parseLine(text: string): Line {
  return text.split(";").flatMap((half, index) =>
    half
      .split(",")
      .map((phrase) => phrase.trim())
      .filter(Boolean)
      .map((phrase) => {
        const inside = /^\[([^[\]]*)\]$/.exec(phrase)?.[1];
        return { words: (inside ?? phrase).split(" "), isOptional: inside !== undefined, isKey: index === 0 };
      }),
  );
}

export function operandOf(word: string | undefined): Operand | undefined {
  const [, name, type, unit] = /^\{([\w-]+)(?::([^}]+)|@(\w+))?\}$/.exec(word ?? "") ?? [];
  return name === undefined ? undefined : { name, type, unit };
}

export const isKeyword = (word: string | undefined): word is string => word !== undefined && !word.includes("{");

export function choicesOf(word: string): string[] {
  const type = operandOf(word)?.type;
  return type === undefined || ["word", "numbers", "text"].includes(type) ? [] : type.split("|");
}

export const wordsOf = (line: Line) => line.flatMap(({ words }) => words);

function textOf(line: Line): string {
  return line.map(({ words, isOptional }) => (isOptional ? `[${words.join(" ")}]` : words.join(" "))).join(" ");
}

export const asUsual = (line: Line) => textOf(line).replace(/@\w+\}/g, "}");
export const asPrinted = (line: Line) => textOf(line).replace(/[:@][^{}]+\}/g, "}");

/** Replaces a run of words wherever it stands within a phrase. */
export function replaceWords(line: Line, from: readonly string[], to: readonly string[]): Line {
  return line.map((phrase) => {
    const at = phrase.words.findIndex((_, start) => from.every((word, index) => phrase.words[start + index] === word));
    return at < 0 ? phrase : { ...phrase, words: phrase.words.toSpliced(at, from.length, ...to) };
  });
}
