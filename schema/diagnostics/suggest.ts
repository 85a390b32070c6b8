import { distance } from "fastest-levenshtein";

const simplify = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");

/** The candidate that a misspelt word most likely stands for. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  // A number that is out of range is no slip of the pen.
  if (/^\d*$/.test(word)) return undefined;
  let best: string | undefined;
  let bestDistance = word.length < 4 ? 2 : Math.max(3, word.length / 3);
  for (const candidate of candidates) {
    const [typed, meant] = [simplify(word), simplify(candidate)];
    const edits = typed.length > 1 && meant !== typed && meant.startsWith(typed) ? 1 : distance(typed, meant);
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const suggestion = closest(word, candidates);
  return suggestion && `Did you mean "${suggestion}"?`;
}
