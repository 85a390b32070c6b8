import type { BlockKind, SpellingSpec } from "../../../schema/policy/dialect-spec.js";
import type { Spelling } from "../../config/dialect/dialect.js";
import { choices } from "../../config/dialect/operands.js";
import { type OurLine, ourLines } from "../../config/dialect/our-lines.js";
import { oursOf, type Shape } from "../../config/dialect/shapes.js";
import { tidy } from "../../config/dialect/template.js";
import { namesIn, optionalPartsIn, variantsOf } from "../../config/dialect/variants.js";
import { type Known, lift } from "./lift.js";

/** The template for `prints` or `takes` that gives each of these spellings. Undefined if one lacks that key. */
export function liftKey(ours: string, spellings: readonly Spelling[], key: "prints" | "takes"): string | undefined {
  const variants = new Map(variantsOf(ours).map((variant) => [variant.text, variant]));
  const known = spellings.flatMap(({ shape, [key]: spelled }): Known[] => {
    const variant = variants.get(shape.template.text);
    return variant && spelled ? [[variant, spelled]] : [];
  });
  return known.length === spellings.length ? lift(ours, known) : undefined;
}

/** Each way to divide a template's variants: by the keywords of a choice, or by having an optional part. */
function divisionsOf(ours: string): string[][] {
  const byChoice = namesIn(ours).flatMap((name) => {
    const words = choices[name];
    return words ? [words.map((word) => ours.replaceAll(`{${name}}`, word))] : [];
  });
  const byPart = optionalPartsIn(ours).map((part) => [part, ""].map((kept) => tidy(ours.replace(`[${part}]`, kept))));
  return [...byChoice, ...byPart];
}

/** The fewest entries for one line in some blocks, which cover its `spellings` and none of the `others`. */
class Cover {
  private readonly best = new Map<string, SpellingSpec[] | undefined>();

  constructor(
    private readonly spellings: readonly Spelling[],
    private readonly others: readonly Shape[],
  ) {}

  of(ours: string): SpellingSpec[] | undefined {
    if (!this.best.has(ours)) this.best.set(ours, this.find(ours));
    return this.best.get(ours);
  }

  private find(ours: string): SpellingSpec[] | undefined {
    const texts = new Set(variantsOf(ours).map(({ text }) => text));
    const spellings = this.spellings.filter(({ shape }) => texts.has(shape.template.text));
    if (spellings.length === 0) return [];
    const whole = this.others.some(({ template }) => texts.has(template.text)) ? undefined : entryFor(ours, spellings);
    if (whole) return [whole];
    const covers = divisionsOf(ours)
      .map((division) => division.map((part) => this.of(part)))
      .flatMap((parts) => (parts.every((part) => part !== undefined) ? [parts.flat()] : []));
    return covers.sort((left, right) => left.length - right.length)[0];
  }
}

function entryFor(ours: string, spellings: readonly Spelling[]): SpellingSpec | undefined {
  const entry: SpellingSpec = { ours: (spellings[0]?.isNegated ? "no " : "") + ours };
  for (const key of ["prints", "takes"] as const) {
    if (spellings.every((spelling) => !spelling[key])) continue;
    entry[key] = liftKey(ours, spellings, key);
    if (entry[key] === undefined) return undefined;
  }
  return entry;
}

function exactEntry(spelling: Spelling): SpellingSpec {
  const { shape, prints, takes } = spelling;
  const under = shape.line.under.length > 1 ? shape.block : undefined;
  return { ours: oursOf(spelling), under, prints: prints?.text, takes: takes?.text };
}

function entriesOfLine(line: OurLine, spellings: readonly Spelling[], others: readonly Shape[]): SpellingSpec[] {
  const inBlock = (under: BlockKind): SpellingSpec[] => {
    const own = spellings.filter(({ shape }) => shape.block === under);
    const entries = new Cover(
      own,
      others.filter(({ block }) => block === under),
    ).of(line.template);
    return entries?.map(({ ours, ...rest }) => ({ ours, under, ...rest })) ?? own.map(exactEntry);
  };
  return new Cover(spellings, others).of(line.template) ?? line.under.flatMap(inBlock);
}

/**
 * Entries for a person to read: one for all the variants of a line that are respelled alike. None covers the `others`,
 * which are known to differ. The lines that are `exact` get an entry for each variant that was seen.
 */
export function generalise(
  spellings: readonly Spelling[],
  others: readonly Shape[],
  exact: ReadonlySet<OurLine>,
): SpellingSpec[] {
  return ourLines.flatMap((line) => {
    const own = spellings.filter(({ shape }) => shape.line === line);
    if (exact.has(line)) return own.map(exactEntry);
    const [positive, negated] = [own.filter((each) => !each.isNegated), own.filter((each) => each.isNegated)];
    const kin = others.filter((shape) => shape.line === line);
    const withPlainNo = positive
      .map(({ shape }) => shape)
      .filter((shape) => !negated.some((each) => each.shape === shape));
    return [...entriesOfLine(line, positive, kin), ...entriesOfLine(line, negated, [...kin, ...withPlainNo])];
  });
}
