import type { Spelling } from "./dialect.js";
import { type Shape, shapesIn } from "./shapes.js";
import { formatSlot, Template } from "./template.js";

/** The excess bucket's operands have the same units as those of the committed bucket. */
const TWINS: Partial<Record<string, string>> = { eir: "cir", ebs: "cbs" };

/** Each operand with the words that lead up to it, by the operand's name. The words after the last are under "". */
function phrasesOf(text: string): Map<string, string> {
  const phrases = [...text.matchAll(/[^{]*\{([a-z\d-]+)[^}]*\}/g)].map(
    ([phrase, name = ""]) => [name, phrase] as const,
  );
  return new Map([...phrases, ["", text.slice(text.lastIndexOf("}") + 1)]]);
}

/** Swaps the keywords that `from` has chosen for those of `to`, such as `input` for `output`. */
function rechosen(text: string, from: Shape, to: Shape): string {
  return Object.entries(from.variant.chosen).reduce(
    (result, [name, word]) => result.replace(new RegExp(`(?<![\\w{])${word}\\b`), to.variant.chosen[name] ?? word),
    text,
  );
}

function impliedFor(other: Shape, shape: Shape, prints: Template): string | undefined {
  const [ours, theirs] = [rechosen(shape.template.text, shape, other), rechosen(prints.text, shape, other)];
  if (ours === other.template.text) return theirs;
  const [known, printed, wanted] = [phrasesOf(ours), phrasesOf(theirs), phrasesOf(other.template.text)];
  const orderIn = (phrases: Map<string, string>): string =>
    [...phrases.keys()].filter((name) => wanted.has(name) && known.has(name)).join();
  if (orderIn(printed) !== orderIn(wanted)) return undefined;
  return [...wanted]
    .map(([name, phrase]) => {
      if (known.get(name) === phrase) return printed.get(name);
      const model =
        prints.slots.find((slot) => slot.name === name) ?? prints.slots.find((slot) => slot.name === TWINS[name]);
      return model ? phrase.replace(/\{.*/, formatSlot({ ...model, name })) : phrase;
    })
    .join("");
}

/**
 * How a router likely prints the other variants of a line whose spelling has been seen: with the same keywords and units.
 * An undo needs that where our line has replaced another variant, such as one with a further operand.
 */
export function spellingsImpliedBy({ shape, prints }: Spelling): Spelling[] {
  const others = shapesIn(shape.block).filter((other) => other !== shape && other.line.subject === shape.line.subject);
  return others.flatMap((other) => {
    const text = prints && impliedFor(other, shape, prints);
    const isNew = text !== undefined && text !== other.template.text && text !== prints?.text;
    return isNew ? { shape: other, isNegated: false, prints: new Template(text) } : [];
  });
}
