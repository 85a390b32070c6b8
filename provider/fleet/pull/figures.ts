// The importers write a value in the unit that suits it. An edit keeps the unit that the user chose.
import { dscpNames, writeDscp } from "../../../schema/values/dscp.js";
import { parseRate, parseSize } from "../../../schema/values/units.js";

const AMOUNT = /^[\d.]+/;
const MOST_RATE_DECIMALS = 9;
const MOST_SIZE_DECIMALS = 3;

/** Undefined if the unit cannot say the amount exactly. */
function inUnitOf(
  written: string,
  amount: number,
  parse: (text: string) => number,
  decimals: number,
): string | undefined {
  const inUnits = amount / parse(written.replace(AMOUNT, "1"));
  const text = written.replace(AMOUNT, inUnits.toFixed(decimals).replace(/\.?0+$/, ""));
  return parse(text) === amount ? text : undefined;
}

const asRateLike = (written: string, bps: number): string | undefined =>
  inUnitOf(written, bps, parseRate, MOST_RATE_DECIMALS);

export const dscpNamed = (word: unknown): number | undefined =>
  typeof word === "string" ? dscpNames.get(word.toLowerCase()) : undefined;

/** `value`, in the unit or notation of the value that it replaces. */
export function writtenLike(written: unknown, value: unknown): unknown {
  if (typeof written === "number") return dscpNamed(value) ?? value;
  if (typeof written !== "string") return value;
  if (dscpNamed(written) !== undefined) {
    const word = typeof value === "number" ? writeDscp(value) : value;
    return dscpNamed(word) !== undefined && /^[A-Z]/.test(written) ? String(word).toUpperCase() : word;
  }
  if (typeof value !== "string") return value;
  // `8Mbit` reads as a rate and as a size, so it is the importer's word that tells which is meant.
  const converted = value.endsWith("bps")
    ? asRateLike(written, parseRate(value))
    : inUnitOf(written, parseSize(value), parseSize, MOST_SIZE_DECIMALS);
  return converted ?? value;
}

/** Rates near an odd one, the roundest first. Which of them a router takes for the same is for a trial to say. */
export function rounderRates(value: unknown): string[] {
  const bps = typeof value === "string" ? parseRate(value) : NaN;
  if (typeof value !== "string" || Number.isNaN(bps) || bps % 1000 === 0) return [];
  return [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3]
    .filter((unit) => unit <= bps * 10)
    .flatMap((unit) => [Math.ceil(bps / unit) * unit, Math.floor(bps / unit) * unit])
    .flatMap((near) => asRateLike(value, near) ?? []);
}
