import { remembering } from "./collections.js";

/** One Ethernet port, as `slot/number`. */
export type Port = string;

/** `1/1`, `1/1-4`, `1/1-1/4`, `ethernet 1/1 to 1/4`. */
const PORT_RANGE = String.raw`(?:[Ee][a-z]{0,7} ?)?(\d{1,2})/(\d{1,2})(?: ?(?:-|to) ?(?:e[a-z]{0,7} ?)?(?:(\d{1,2})/)?(\d{1,2}))?`;
const portRangeSyntax = new RegExp(`^${PORT_RANGE}$`);

/** A range, or `lag uplink`. */
export const portsPattern = `^(?:${PORT_RANGE}|(?:lag|LAG) .+)$`;

export function lagNameIn(ports: string): string | undefined {
  return /^lag +"?(.+?)"?$/i.exec(ports)?.[1];
}

/** Undefined unless the range counts upwards from 1 within one slot. */
export const expandPorts = remembering((range: string): readonly Port[] | undefined => {
  const match = portRangeSyntax.exec(range);
  if (!match) return undefined;
  const [, slot, first, lastSlot = slot, last = first] = match;
  const count = Number(last) - Number(first) + 1;
  if (Number(slot) < 1 || Number(first) < 1 || count < 1 || Number(lastSlot) !== Number(slot)) return undefined;
  return Array.from({ length: count }, (_, offset) => `${Number(slot)}/${Number(first) + offset}`);
});

/** A list as a router prints it: `ethernet 1/1 to 1/4 e 1/7`, in any of its spellings. */
export function portsIn(text: string): Port[] {
  const ranges = text
    .replace(/\s+/g, " ")
    .matchAll(/(?<!\d)\d+\/\d+(?:(?: to | ?- ?)(?:e[a-z]{0,7} ?)?(?:\d+\/)?\d+)?/gi);
  return [...ranges].flatMap(([range]) => expandPorts(range.toLowerCase()) ?? []);
}

export const splitPort = remembering((port: Port): { readonly slot: number; readonly number: number } => {
  const slash = port.indexOf("/");
  return { slot: Number(port.slice(0, slash)), number: Number(port.slice(slash + 1)) };
});

export function comparePorts(left: Port, right: Port): number {
  const [a, b] = [splitPort(left), splitPort(right)];
  return a.slot - b.slot || a.number - b.number;
}

/** The reverse of `expandPorts`: joins consecutive ports into ranges. */
export function collapsePorts(ports: readonly Port[]): string[] {
  const runs: { first: Port; last: Port }[] = [];
  for (const port of ports.toSorted(comparePorts)) {
    const { slot, number } = splitPort(port);
    const run = runs.at(-1);
    if (run?.last === `${slot}/${number - 1}`) run.last = port;
    else runs.push({ first: port, last: port });
  }
  return runs.map(({ first, last }) => (first === last ? first : `${first}-${last}`));
}
