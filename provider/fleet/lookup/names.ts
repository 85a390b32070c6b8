import { quote } from "../../../schema/diagnostics/diagnostics.js";
import { closest } from "../../../schema/diagnostics/suggest.js";
import type { ServiceName } from "../../../schema/resources/declaration.js";

export type NameTest = (service: ServiceName) => boolean;

/** As a name sounds on the telephone: without case, accents and doubled spaces. */
export const folded = (text: string): string =>
  text.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\s+/g, " ").trim().toLowerCase();

/** The ways in which a word can mean a service. */
export function testsFor(word: string): Record<"id" | "likeId" | "customer" | "inCustomer" | "inId", NameTest> {
  const wanted = folded(word);
  const holds = (text = ""): boolean => wanted !== "" && folded(text).includes(wanted);
  return {
    id: ({ id }) => id === word,
    likeId: ({ id }) => folded(id) === wanted,
    customer: ({ customer }) => customer !== undefined && folded(customer) === wanted,
    inCustomer: ({ customer }) => holds(customer),
    inId: ({ id }) => holds(id),
  };
}

/** A slip in one word of a long name, as in "Acne" for "Acme Holdings", is found too. */
export function suggestName(word: string, names: readonly string[]): string | undefined {
  const known = [...new Set(names)];
  const wordsOf = (name: string): string[] => name.split(/\s+/);
  const whole = closest(word, known);
  const part = whole === undefined ? closest(word, new Set(known.flatMap(wordsOf))) : undefined;
  const meant = whole ?? known.find((name) => part !== undefined && wordsOf(name).includes(part));
  return meant === undefined ? undefined : `Did you mean ${quote(meant)}?`;
}
