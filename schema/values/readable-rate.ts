import { remembering } from "./collections.js";

const units = [
  [1e9, "Gbit/s"],
  [1e6, "Mbit/s"],
  [1e3, "kbit/s"],
] as const;

/** For reading, to three figures: `333 Mbit/s`. */
export const roundedRate = remembering((bps: number): string => {
  const rounded = Number(bps.toPrecision(3));
  const [scale, unit] = units.find(([size]) => rounded >= size) ?? [1, "bit/s"];
  return `${rounded < 1 ? 0 : Number((rounded / scale).toPrecision(3))} ${unit}`;
});
