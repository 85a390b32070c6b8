import { distance } from "fastest-levenshtein";

const simplify = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");

/** The candidate that a misspelt word most likely stands for. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = word.length < 4 ? 2 : Math.max(3, word.length / 3);
  for (const candidate of candidates) {
    const edits = distance(simplify(word), simplify(candidate));
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const suggestion = closest(word, candidates);
  return suggestion && `Did you mean "${suggestion}"?`;
}
