import { choices } from "./operands.js";
import { TemplateError, tidy } from "./template.js";

// A written template stands for several lines: each part in [brackets] is there or not, and an operand such as
// {direction} is one of a few keywords.

const OPTIONAL = /\[([^[\]]*)\]/g;
const CHOICE = /\{([a-z]+)\}/g;

export interface Variant {
  /** Without brackets and choices. */
  readonly text: string;
  /** The keyword of each choice. */
  readonly chosen: Readonly<Record<string, string>>;
  /** The operands that it has, and the text of those of its optional parts that have none. */
  readonly parts: ReadonlySet<string>;
}

export const namesIn = (text: string): string[] =>
  [...text.matchAll(/\{([a-z][a-z\d-]*)/g)].map(([, name = ""]) => name);

/** The parts that our line must have for this optional part to appear in the router's line. */
export function partsOf(optional: string): string[] {
  const names = namesIn(optional);
  return names.length > 0 ? names : [optional.trim()];
}

export function optionalPartsIn(text: string): string[] {
  if (/[[\]]/.test(text.replace(OPTIONAL, "")))
    throw new TemplateError("A bracket has no partner.", "Write an optional part as [priority {priority}].");
  return [...text.matchAll(OPTIONAL)].map(([, optional = ""]) => optional);
}

/** The line that a template gives for a variant of the same or of another template. */
export function resolve(text: string, { chosen, parts }: Omit<Variant, "text">): string {
  const keeps = (optional: string): boolean => partsOf(optional).every((part) => parts.has(part));
  // Line by line, so that a line keeps its indentation when its first part is left out.
  const lines = text.split("\n").map((line) => {
    const kept = line.replace(OPTIONAL, (_, optional: string) => (keeps(optional) ? optional : ""));
    return " ".repeat(Math.max(0, line.search(/\S/))) + kept.trim();
  });
  return tidy(lines.join("\n")).replace(CHOICE, (whole, name: string) => chosen[name] ?? whole);
}

export function variantsOf(text: string): Variant[] {
  const subsets = optionalPartsIn(text).reduce<string[][]>(
    (all, optional) => all.flatMap((subset) => [subset, [...subset, ...partsOf(optional)]]),
    [namesIn(text.replace(OPTIONAL, ""))],
  );
  return subsets.flatMap((subset) => {
    const parts = new Set(subset);
    const picks = [...parts].reduce<Variant["chosen"][]>(
      (all, name) => all.flatMap((chosen) => choices[name]?.map((word) => ({ ...chosen, [name]: word })) ?? [chosen]),
      [{}],
    );
    return picks.map((chosen) => ({ chosen, parts, text: resolve(text, { chosen, parts }) }));
  });
}
