import { groupBy } from "../../../schema/values/collections.js";
import type { Passage } from "./limit.js";

/** One passage twice, or the two ends of a move. */
export type Journey = readonly [from: Passage, to: Passage];

/** A router knows no customers, so a move is told by what stays the same: the VLAN or ACL, or else the port. */
const likenesses: readonly ((passage: Passage) => string | undefined)[] = [
  ({ traffic }) => traffic,
  ({ movesAmong, port }) => movesAmong && `${movesAmong} ${String(port)}`,
];

const peakOf = ({ before, after }: Passage): number => (before ?? after)?.[0]?.peak?.bps ?? Number.MAX_VALUE;
const fastestFirst = (passages: Passage[]): Passage[] => passages.sort((left, right) => peakOf(right) - peakOf(left));

export const mayMove = ({ before, after }: Passage): boolean => !before !== !after;

/** Joins traffic that loses its service to like traffic that gains one, where as many go as come. */
export function journeysOf(passages: readonly Passage[]): Journey[] {
  const single = new Set(passages.filter(mayMove));
  const moves = new Map<Passage, Passage>();
  for (const likenessOf of likenesses) {
    for (const alike of groupBy(single, likenessOf).values()) {
      const going = fastestFirst(alike.filter(({ before }) => before));
      const coming = fastestFirst(alike.filter(({ after }) => after));
      if (going.length !== coming.length) continue;
      for (const [rank, from] of going.entries()) moves.set(from, coming[rank] ?? from);
      for (const passage of alike) single.delete(passage);
    }
  }
  const arrivals = new Set(moves.values());
  return passages.filter((each) => !arrivals.has(each)).map((from) => [from, moves.get(from) ?? from]);
}
