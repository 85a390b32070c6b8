import type { Spelling } from "../../../simulator/router.js";
import {
  asPrinted,
  asUsual,
  choicesOf,
  isKeyword,
  type Line,
  operandOf,
  parseLine,
  type Phrase,
  replaceWords,
  wordsOf,
} from "./phrases.js";
import type { Sample } from "./sample.js";
import { otherNamesOf, trailingDefaults, units } from "./vocabulary.js";

export const ways = ["keywords", "order", "named", "defaults", "scale", "indentation", "block"] as const;
export type Way = (typeof ways)[number];

type Rule = Omit<Spelling, "in" | "takes">;

/** One respelling of a form. */
export interface Edit {
  /** For each of the form's lines. */
  readonly rulesFor: (line: Line) => Rule[];
  /** The router could not tell it from the usual line, or cannot take it at all. */
  readonly isOnlyPrinted?: boolean;
}

/** The edits of one style. Styles are equally likely, however many edits each has. */
type Styles = Edit[][];

const phrase = (...words: string[]): Phrase => ({ words, isOptional: false, isKey: false });

function rewrite(change: (line: Line) => Line, isOnlyPrinted = false): Edit {
  return {
    isOnlyPrinted,
    rulesFor: (line) => {
      const printed = asPrinted(change(line));
      return printed === asPrinted(line) ? [] : [{ usual: asUsual(line), printed }];
    },
  };
}

const replace = (from: string[], to: string[], isOnlyPrinted = false) =>
  rewrite((line) => replaceWords(line, from, to), isOnlyPrinted);

function renameChoices(word: string): Edit {
  return {
    rulesFor: (line) =>
      (wordsOf(line).includes(word) ? choicesOf(word) : []).map((choice) => ({
        usual: asUsual(replaceWords(line, [word], [choice])),
        printed: asPrinted(replaceWords(line, [word], otherNamesOf(choice).slice(0, 1))),
      })),
  };
}

function keywords(line: Line, { endIsRedundant }: Sample): Styles {
  const words = wordsOf(line);
  const renames = (word: string | undefined) =>
    isKeyword(word) ? otherNamesOf(word).map((name) => replace([word], [name])) : [];
  const hyphenations = words.flatMap((word, index) => {
    const pair = `${word} ${words[index + 1] ?? "{}"}`;
    // `qos-multicast` is another command.
    if (pair.includes("{") || word === "no" || pair === "qos multicast") return [];
    const rulesFor = (each: Line): Rule[] => {
      const [usual, printed] = [asUsual(each), asPrinted(each)];
      return printed.includes(pair) ? [{ usual, printed: printed.replace(pair, pair.replace(" ", "-")) }] : [];
    };
    return [{ rulesFor }].filter((edit) => edit.rulesFor(line).length > 0);
  });
  const required = wordsOf(line.filter(({ isOptional }) => !isOptional));
  return [
    renames(words[0]),
    words.slice(1).flatMap(renames),
    hyphenations,
    required.filter((word) => choicesOf(word).length > 0).map(renameChoices),
    endIsRedundant ? [rewrite((each) => each.slice(0, -1))] : [],
  ];
}

/** Two lines have one shape if only their operands differ. */
const shapeOf = (line: Line) =>
  wordsOf(line)
    .map((word) => (isKeyword(word) || choicesOf(word).length > 0 ? word : "_"))
    .join(" ");

function order(line: Line): Styles {
  const textOf = (each: Phrase | undefined) => each?.words.join(" ");
  const reorder = (first: Phrase, second: Phrase, move: (each: Line, from: number, to: number) => Line): Edit => {
    const change = (each: Line): Line => {
      const [from = -1, to = -1] = [first, second].map((one) =>
        each.findIndex((other) => textOf(other) === textOf(one)),
      );
      return from < 0 || to < 0 ? each : move(each, from, to);
    };
    return rewrite(change, shapeOf(change(line)) === shapeOf(line));
  };
  const swap = (each: Line, from: number, to: number) =>
    each.map((one, index) => each[index === from ? to : index === to ? from : index] ?? one);
  const moveBehind = (each: Line, from: number, to: number) =>
    each.toSpliced(from, 1).toSpliced(to, 0, ...each.slice(from, from + 1));

  const pairs = line.flatMap((first, from) => line.slice(from + 1).map((second) => ({ first, second, from })));
  const inner = pairs.filter(({ from }) => from > 0);
  // Only a line with nothing else to move starts otherwise, and then with a keyword.
  const startsWell = ({ words: [word = ""] }: Phrase) => isKeyword(word) || choicesOf(word).length > 0;
  const candidates =
    inner.length > 0
      ? inner
      : pairs
          .filter(({ second }) => second.words.length > 1 || isKeyword(second.words[0]))
          .filter(({ second }) => startsWell(second));
  const swaps = candidates.map(({ first, second }) => reorder(first, second, swap));
  return [
    swaps.filter(({ isOnlyPrinted }) => isOnlyPrinted),
    swaps.filter(({ isOnlyPrinted }) => !isOnlyPrinted),
    candidates
      .filter(({ second }) => second === line.at(-1))
      .map(({ first, second }) => reorder(first, second, moveBehind)),
  ];
}

function named(line: Line): Styles {
  const operands = line.flatMap(({ words }) =>
    words.flatMap((word, index) => {
      const operand = operandOf(word);
      return operand ? [{ ...operand, word, before: words[index - 1] }] : [];
    }),
  );
  const label = ({ name, word, before }: (typeof operands)[number]) => [name === before ? "value" : name, word];
  const bare = operands.filter(({ before, word }) => before === undefined && word !== wordsOf(line)[0]);
  const numbers = operands.filter(({ type }) => type === undefined);
  const labelled = bare.length > 0 ? bare : operands.filter(({ word }) => word !== wordsOf(line)[0]);
  const bareNumbers = bare.filter(({ type }) => type === undefined);
  return [
    labelled.map((operand) => replace([operand.word], label(operand))),
    bareNumbers.length > 1
      ? [rewrite((each) => bareNumbers.reduce((soFar, one) => replaceWords(soFar, [one.word], label(one)), each))]
      : [],
    numbers.map(({ name, word, before }) =>
      isKeyword(before) ? replace([before, word], [`${before}=${word}`]) : replace([word], [`${name}=${word}`]),
    ),
    numbers.flatMap(({ word, unit = "" }) => {
      const name = units[unit]?.name;
      return name === undefined ? [] : [replace([word], [word + name]), replace([word], [word, name])];
    }),
  ];
}

function defaults(line: Line, sample: Sample): Styles {
  const trailing = (words: string) => rewrite((each) => [...each, phrase(words)]);
  const topic = wordsOf(line).findLast((word) => isKeyword(word) && word.length > 2) ?? "map";
  const extra = (text: string): Edit => ({ rulesFor: (each) => [{ usual: asUsual(each), extra: [text] }] });
  return [
    (sample.defaults ?? []).map(trailing),
    trailingDefaults.map(trailing),
    [extra(`${topic}-accounting off`), extra(`${topic}-mode default`)],
  ];
}

function scale(line: Line): Styles {
  const operands = wordsOf(line).flatMap((word) => {
    const { name, unit } = operandOf(word) ?? {};
    return name === undefined || unit === undefined ? [] : [{ word, name, unit }];
  });
  const choices = [...new Set(operands.map(({ unit }) => unit))].flatMap((unit) =>
    (units[unit]?.scales ?? []).map(([factor, name]) => ({ unit, factor, name })),
  );
  // A router that has another unit for one rate has it for every rate of the line.
  const edits = (spell: (scaled: string, unit: string) => string[], isOnlyPrinted: boolean) =>
    choices.map(({ unit, factor, name }) =>
      rewrite(
        (each) =>
          operands
            .filter((operand) => operand.unit === unit)
            .reduce((soFar, one) => replaceWords(soFar, [one.word], spell(`{${one.name}${factor}}`, name)), each),
        isOnlyPrinted,
      ),
    );
  return [
    edits((scaled) => [scaled], true),
    [...edits((scaled, unit) => [scaled + unit], false), ...edits((scaled, unit) => [scaled, unit], false)],
  ];
}

function indentation(_line: Line, sample: Sample): Styles {
  const layout = (change: Partial<Rule>): Edit => ({ rulesFor: (each) => [{ usual: asUsual(each), ...change }] });
  const isTopLevel = [sample.in].flat().includes("global");
  return [
    isTopLevel ? [] : [layout({ indent: 0 })],
    (isTopLevel ? [sample.in === "global" ? 1 : 2, 3] : [3, 4]).map((indent) => layout({ indent })),
    sample.opensBlock ? [0, 0, 4].map((bodyIndent) => layout({ bodyIndent })) : [],
  ];
}

function block(line: Line, { opensBlock }: Sample): Styles {
  const bodyOf = (each: Line) => each.filter(({ isKey }) => !isKey);
  const lineOf = ({ words }: Phrase): string => {
    const operand = operandOf(words[0]);
    const label = operand && operand.name !== operand.type ? [operand.name] : [];
    return asPrinted([phrase(...label, ...words.filter((word) => word !== "to"))]);
  };
  const rulesFor = (each: Line): Rule[] => [
    { usual: asUsual(each), printed: [asPrinted(each.filter(({ isKey }) => isKey)), ...bodyOf(each).map(lineOf)] },
  ];
  // A line of the block must give one operand, or the header alone would set it.
  const givesOperand = ({ words }: Phrase) => words.some((word) => operandOf(word) && operandOf(word)?.type !== "text");
  const isOnlyPrinted = opensBlock === true || !bodyOf(line).every(givesOperand);
  return bodyOf(line).length > 0 ? [[{ rulesFor, isOnlyPrinted }]] : [];
}

const stylesByWay: Record<Way, (line: Line, sample: Sample) => Styles> = {
  keywords,
  order,
  named,
  defaults,
  scale,
  indentation,
  block,
};

/** Empty if the way cannot apply to the sample. */
export function stylesOf(way: Way, sample: Sample): Styles {
  if (sample.isOnlyTyped && ["defaults", "indentation", "block"].includes(way)) return [];
  return stylesByWay[way](parseLine(sample.lines[0] ?? ""), sample).filter((edits) => edits.length > 0);
}
