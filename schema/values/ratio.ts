const MOST_DECIMALS = 9;

/** `toFixed` alone would take 0.075 down, since binary numbers hold it a little lower. */
const roundedTo = (decimals: number, ratio: number): string => (ratio * (1 + 1e-12)).toFixed(decimals);

/** For reading, to two decimals. It takes more where it would else look like nothing, or like the limit that it passes. */
export function readableRatio(ratio: number, limit: number | null = null): string {
  const floor = limit !== null && ratio > limit ? limit : 0;
  let decimals = 2;
  while (ratio > 0 && decimals < MOST_DECIMALS && Number(roundedTo(decimals, ratio)) <= floor) decimals += 1;
  return roundedTo(decimals, ratio);
}
