import { DIALECT_VERSION, type DialectFile, type SpellingSpec } from "../../../schema/policy/dialect-spec.js";
import type { Dialect, Spelling } from "../../config/dialect/dialect.js";
import { compileDialect, spellingsOf } from "../../config/dialect/entries.js";
import type { OurLine } from "../../config/dialect/our-lines.js";
import { opposite, type Shape } from "../../config/dialect/shapes.js";
import { tidy } from "../../config/dialect/template.js";
import type { Additions } from "./choose.js";
import { generalise, liftKey } from "./generalise.js";

export const EMPTY_DIALECT: DialectFile = { version: DIALECT_VERSION, spellings: [] };

/** What a run adds to a dialect file. */
export interface Lesson {
  readonly entries: readonly SpellingSpec[];
  /** The learned `prints` for existing entries that had only `takes`, by the entry's index. */
  readonly completions: ReadonlyMap<number, string>;
  /** Whether the file needs `indentation: loose`, and lacked it. */
  readonly loosens: boolean;
}

export const NO_LESSON: Lesson = { entries: [], completions: new Map(), loosens: false };

export function withLesson(file: DialectFile, { entries, completions, loosens }: Lesson): DialectFile {
  const own = file.spellings.map((entry, index) => ({ ...entry, prints: entry.prints ?? completions.get(index) }));
  return { ...file, ...(loosens && { indentation: "loose" }), spellings: [...own, ...entries] };
}

const isSameLine = (left: Spelling, right: Spelling): boolean =>
  left.shape === right.shape && left.isNegated === right.isNegated;

function completionOf(entry: SpellingSpec, learned: readonly Spelling[]): string | undefined {
  const covered = spellingsOf(entry);
  const own = learned.filter((spelling) => covered.some((other) => isSameLine(spelling, other)));
  if (own.length === 0 || entry.prints !== undefined) return undefined;
  if (own.every(({ prints, takes }) => prints?.text === takes?.text)) return entry.takes;
  const ours = tidy(entry.ours);
  return liftKey(ours.startsWith("no ") ? opposite(ours) : ours, own, "prints");
}

/**
 * The file's entries stay as they are. A new entry is left out if it clashes with one of them, or with another new one.
 */
export function lessonFor(
  file: DialectFile,
  { spellings, isLoose }: Additions,
  printedOurWay: readonly Shape[],
  exact: ReadonlySet<OurLine>,
): { lesson: Lesson; dialect: Dialect } {
  const written = file.spellings.flatMap(spellingsOf);
  const fresh = spellings.filter((spelling) => !written.some((other) => isSameLine(spelling, other)));
  const others = [...printedOurWay, ...written.filter(({ isNegated }) => !isNegated).map(({ shape }) => shape)];
  const completions = new Map<number, string>();
  for (const [index, entry] of file.spellings.entries()) {
    const prints = completionOf(entry, spellings);
    if (prints !== undefined) completions.set(index, prints);
  }
  let entries = generalise(
    fresh,
    others.filter((shape) => !fresh.some((each) => each.shape === shape)),
    exact,
  );
  for (;;) {
    const lesson = { entries, completions, loosens: isLoose && file.indentation !== "loose" };
    const { dialect, problems } = compileDialect(withLesson(file, lesson));
    if (problems.length === 0) return { lesson, dialect };
    const clashing = new Set(problems.map(({ path }) => Number(path[1]) - file.spellings.length));
    if ([...clashing].every((index) => index >= 0)) entries = entries.filter((_, index) => !clashing.has(index));
    else completions.clear();
  }
}
