const classSelectors = [0, 1, 2, 3, 4, 5, 6, 7].map((level): [string, number] => [`cs${level}`, level * 8]);
const assuredForwarding = [1, 2, 3, 4].flatMap((level) =>
  [1, 2, 3].map((drop): [string, number] => [`af${level}${drop}`, level * 8 + drop * 2]),
);

/** RFC 2474, 2597, 3246, 5865 and 8622. The first name of a value is the one that we print. */
export const dscpNames: ReadonlyMap<string, number> = new Map([
  ...classSelectors,
  ...assuredForwarding,
  ["ef", 46],
  ["voice-admit", 44],
  ["le", 1],
  ["be", 0],
  ["default", 0],
]);

/** The value's name, or the number if it has none. */
export function writeDscp(value: number): string | number {
  return [...dscpNames].find(([, named]) => named === value)?.[0] ?? value;
}
