import type { Spelling } from "../../config/dialect/dialect.js";
import { spellingsOf } from "../../config/dialect/entries.js";
import { inferTemplate, outlineOf, type Sample } from "../../config/dialect/infer.js";
import { oursOf, type Shape, shapesIn } from "../../config/dialect/shapes.js";
import { TemplateError } from "../../config/dialect/template.js";
import { resolve } from "../../config/dialect/variants.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { Evidence, LineSample } from "./samples.js";

/** The ways in which a router may print one shape, the likeliest first. Undefined stands for our own. */
export type Candidates = Map<Shape, (Spelling | undefined)[]>;

const siblingsOf = ({ block, line }: Shape): Shape[] => shapesIn(block).filter((shape) => shape.line === line);

/** The same line without some of its optional parts, the longest first. */
function shorterThan(shape: Shape): Shape[] {
  const { parts, chosen } = shape.variant;
  return siblingsOf(shape).filter(
    ({ variant }) =>
      variant.parts.size < parts.size &&
      [...variant.parts].every((part) => parts.has(part) && variant.chosen[part] === chosen[part]),
  );
}

/** A spelling that a dialect file could not express is left out. */
function add(candidates: Candidates, shape: Shape, prints: string, isNegated = false): void {
  const known = candidates.get(shape) ?? [];
  const ours = oursOf({ shape, isNegated });
  if (known.some((spelling) => (spelling?.prints?.text ?? ours) === prints)) return;
  try {
    const [spelling] = prints === ours ? [] : spellingsOf({ ours, under: shape.block, prints });
    candidates.set(shape, [...known, spelling]);
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
  }
}

/** Samples that are printed alike, the largest group first. */
function alike(shape: Shape, samples: readonly LineSample[]): LineSample[][] {
  const groups = groupBy(samples, (sample) => outlineOf(shape, sample));
  return [...groups.values()].sort((left, right) => right.length - left.length);
}

function inferEach(samples: readonly LineSample[], candidates: Candidates): void {
  const ofShorter: [Shape, string][] = [];
  for (const [shape, ofShape] of groupBy(samples, (sample) => sample.shape)) {
    for (const group of [...groupBy(ofShape, ({ cut }) => cut).values()].flatMap((ofCut) => alike(shape, ofCut))) {
      // A router may leave out a part whose value is the default.
      for (const meant of [shape, ...shorterThan(shape)]) {
        const prints = inferTemplate(meant, group)?.text;
        if (prints === undefined) continue;
        if (meant === shape) add(candidates, shape, prints, group[0]?.isNegated);
        else ofShorter.push([meant, prints]);
        break;
      }
    }
  }
  for (const [shape, prints] of ofShorter) add(candidates, shape, prints);
}

const printingsOf = (candidates: Candidates, shape: Shape): string[] =>
  candidates.get(shape)?.map((spelling) => spelling?.prints?.text ?? shape.template.text) ?? [];

/**
 * Learns how the router prints a default, such as `scheduler-type strict`, from the line that another value replaced.
 */
function inferShownDefaults({ silent, replaced }: Evidence, candidates: Candidates): void {
  for (const { shape, operands } of silent) {
    const samples = replaced.filter((sample) => sample.shape.line === shape.line && sample.shape !== shape);
    for (const { printed } of samples) {
      const sample: Sample = { operands, printed };
      const prints = inferTemplate(shape, [sample])?.text;
      if (prints !== undefined) add(candidates, shape, prints);
    }
  }
}

/** If a router prints several of our lines as one, assume that it spells that line like the single ones. */
function inferJoinedLines(candidates: Candidates): void {
  for (const single of [...candidates.keys()]) {
    const joined = shapesIn(single.block).find(
      ({ line, variant }) => line.joins !== undefined && resolve(line.joins, variant) === single.template.text,
    );
    const first = joined && /(\{[a-z]+\}) \{more\}/.exec(joined.template.text)?.[1];
    if (!joined || !first) continue;
    for (const prints of printingsOf(candidates, single)) add(candidates, joined, prints.replace(first, "$& {more}"));
  }
}

/** We type one value per line, so no sample shows how a router separates the values that it joins. Try commas too. */
function inferCommas(candidates: Candidates): void {
  for (const shape of [...candidates.keys()].filter(({ template }) => template.text.includes("{values}")))
    for (const prints of printingsOf(candidates, shape))
      add(candidates, shape, prints.replace("{values}", "{values,}"));
}

export function candidatesFrom(evidence: Evidence): Candidates {
  const candidates: Candidates = new Map();
  inferEach(evidence.samples, candidates);
  inferShownDefaults(evidence, candidates);
  inferJoinedLines(candidates);
  inferCommas(candidates);
  return candidates;
}
