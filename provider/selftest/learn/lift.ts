import type { Template } from "../../config/dialect/template.js";
import { optionalPartsIn, partsOf, resolve, type Variant } from "../../config/dialect/variants.js";

/** How the router spells one variant of a template of ours. */
export type Known = readonly [variant: Variant, spelled: Template];

const WORD = /(?:\{[^}]*\}|\S)+/g;

/** The keyword as a word, or as a part of one such as `dscp-value`. */
const keyword = (word: string): RegExp => new RegExp(`(?<![a-z\\d{])${word}(?![a-z\\d]|[^{]*\\})`, "g");

/** Each way to put `{field}` for the keyword that was chosen for it: in every place, or in one. */
function withChoices(text: string, chosen: Variant["chosen"]): string[] {
  return Object.entries(chosen).reduce(
    (texts, [name, word]) =>
      texts.flatMap((each) => {
        const places = [...each.matchAll(keyword(word))].map(({ index }) => index);
        const inOne = places.map((at) => `${each.slice(0, at)}{${name}}${each.slice(at + word.length)}`);
        return places.length > 1 ? [each.replace(keyword(word), `{${name}}`), ...inOne] : inOne;
      }),
    [text],
  );
}

/** The first and the last of the words that only the longer text has. */
function spanOnlyIn(longer: string, shorter: string): [first: number, last: number] {
  const [these, those] = [longer.match(WORD) ?? [], shorter.match(WORD) ?? []];
  let first = 0;
  while (first < those.length && these[first] === those[first]) first += 1;
  const length = these.length - those.length;
  // `[mark dp {dp}] mark` says the same as `mark [dp {dp} mark]`, and reads better.
  while (first > 0 && these[first - 1] === these[first + length - 1]) first -= 1;
  return [first, first + length - 1];
}

function withBrackets(text: string, spans: readonly (readonly [number, number])[]): string {
  let index = -1;
  return text.replace(WORD, (word) => {
    index += 1;
    const [opens, closes] = [spans.some(([first]) => first === index), spans.some(([, last]) => last === index)];
    return `${opens ? "[" : ""}${word}${closes ? "]" : ""}`;
  });
}

/** Finds an optional part by comparing two spellings that differ only in it. Undefined if it was never seen. */
function spanOf(optional: string, [fullest, spelled]: Known, known: readonly Known[]): [number, number] | undefined {
  const parts = partsOf(optional);
  const isWithout = ([variant]: Known): boolean =>
    [...fullest.parts].every(
      (part) => variant.parts.has(part) !== parts.includes(part) && variant.chosen[part] === fullest.chosen[part],
    );
  const without = parts.every((part) => fullest.parts.has(part)) ? known.find(isWithout) : undefined;
  return without && spanOnlyIn(spelled.text, without[1].text);
}

/** The one template, with the optional parts and the choices of `ours`, that gives every known spelling. */
export function lift(ours: string, known: readonly Known[]): string | undefined {
  const most = Math.max(...known.map(([{ parts }]) => parts.size));
  for (const fullest of known.filter(([{ parts }]) => parts.size === most)) {
    const spans = optionalPartsIn(ours).map((optional) => spanOf(optional, fullest, known));
    if (!spans.every((span) => span !== undefined)) continue;
    const general = withChoices(withBrackets(fullest[1].text, spans), fullest[0].chosen).find(
      (text) =>
        !/\[[^\]]*[\n[]/.test(text) &&
        known.every(([variant, { text: spelled }]) => resolve(text, variant) === spelled),
    );
    if (general !== undefined) return general;
  }
  return undefined;
}
