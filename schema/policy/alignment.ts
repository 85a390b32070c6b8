import { groupBy } from "../values/collections.js";

/** The places of one item in two lists. */
export type Match = readonly [before: number, after: number];

interface Link {
  readonly match: Match;
  readonly previous: Link | undefined;
}

/** The most matches whose second places rise as their first ones do. */
function longestRising(matches: readonly Match[]): Match[] {
  const ends: Link[] = [];
  for (const match of matches) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle]?.match[1] ?? 0) < match[1]) low = middle + 1;
      else high = middle;
    }
    ends[low] = { match, previous: ends[low - 1] };
  }
  const rising: Match[] = [];
  for (let link = ends.at(-1); link; link = link.previous) rising.push(link.match);
  return rising.reverse();
}

/** What stands once in each list. */
function uniqueMatches(before: readonly string[], after: readonly string[]): Match[] {
  const places = groupBy(after.keys(), (index) => after[index]);
  return [...groupBy(before.keys(), (index) => before[index])].flatMap(([item, [from, ...repeats]]): Match[] => {
    const [to, ...others] = places.get(item) ?? [];
    return from === undefined || to === undefined || repeats.length + others.length > 0 ? [] : [[from, to]];
  });
}

/** The items that stay where they are, by a patience diff. */
export function align(before: readonly string[], after: readonly string[]): Match[] {
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before[head] === after[head]) head++;
  while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [beforeEnd, afterEnd] = [before.length - tail, after.length - tail];
  const anchors = longestRising(uniqueMatches(before.slice(head, beforeEnd), after.slice(head, afterEnd)));

  const matches = Array.from({ length: head }, (_, index): Match => [index, index]);
  let [from, to] = [head, head];
  const alignUpTo = (fromEnd: number, toEnd: number): void => {
    for (const [left, right] of align(before.slice(from, fromEnd), after.slice(to, toEnd)))
      matches.push([from + left, to + right]);
  };
  for (const [left, right] of anchors) {
    alignUpTo(head + left, head + right);
    matches.push([head + left, head + right]);
    [from, to] = [head + left + 1, head + right + 1];
  }
  if (anchors.length > 0) alignUpTo(beforeEnd, afterEnd);
  for (let index = 0; index < tail; index++) matches.push([beforeEnd + index, afterEnd + index]);
  return matches;
}

/** A stretch in which two lists differ. The ends are exclusive. */
export interface Gap {
  readonly from: number;
  readonly fromEnd: number;
  readonly to: number;
  readonly toEnd: number;
}

export function gapsBetween(before: readonly string[], after: readonly string[]): Gap[] {
  const matches: Match[] = [...align(before, after), [before.length, after.length]];
  return matches.flatMap(([fromEnd, toEnd], index) => {
    const [from, to] = matches[index - 1] ?? [-1, -1];
    return fromEnd > from + 1 || toEnd > to + 1 ? { from: from + 1, fromEnd, to: to + 1, toEnd } : [];
  });
}
