/** `100`, `100-110`, `100 to 110`. */
export const vlanRangePattern = String.raw`^(\d{1,9})(?: ?(?:-|to) ?(\d{1,9}))?$`;
const vlanRangeSyntax = new RegExp(vlanRangePattern);

export type NumberRange = readonly [first: number, last: number];

export function parseVlanRange(written: number | string): NumberRange | undefined {
  const [, first, last = first] = vlanRangeSyntax.exec(String(written)) ?? [];
  return first === undefined ? undefined : [Number(first), Number(last)];
}

export function expandRange([first, last]: NumberRange): number[] {
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

/** Joins consecutive numbers into ranges. */
export function rangesOf(numbers: Iterable<number>): NumberRange[] {
  const ranges: [number, number][] = [];
  for (const number of [...numbers].sort((left, right) => left - right)) {
    const range = ranges.at(-1);
    if (range?.[1] === number - 1) range[1] = number;
    else ranges.push([number, number]);
  }
  return ranges;
}

export function collapseVlans(vlans: Iterable<number>): (number | string)[] {
  return rangesOf(vlans).map(([first, last]) => (first === last ? first : `${first}-${last}`));
}
