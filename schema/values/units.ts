const NUMBER = String.raw`(\d{1,15}(?:\.\d{1,9})?) ?`;

const BITS = "(?:[bB]its?|BITS?)";

/** `100Mbps`, `100 Mbit/s`, `1.5G`. A capital B on its own would mean bytes, and is refused. */
export const ratePattern = `^${NUMBER}(?:([kKmMgG])|([kKmMgG]?)(?:bps|b/s(?:ec)?|${BITS}(?:/s(?:ec)?)?))$`;

/** `128KB`, `1500 bytes`, `8Mbit`, `8Mb`. `mb` could mean either, and is refused. */
export const sizePattern = `^${NUMBER}(?:([kKMG]?)(?:i?B|[bB]ytes?)|([kKMG]?|[mg](?=[bB][iI]))(?:b|${BITS}))$`;

const timePattern = `^${NUMBER}([mu]?)s(?:ec)?$`;

/** A size, or a time such as `50ms`. */
export const burstPattern = `${sizePattern}|${timePattern}`;

const timeSyntax = new RegExp(timePattern);
const rateSyntax = new RegExp(ratePattern);
const sizeSyntax = new RegExp(sizePattern);

export const BITS_PER_BYTE = 8;
export const BITS_PER_KB = 1024 * BITS_PER_BYTE;
export const BPS_PER_KBPS = 1000;

const powerOf = (prefix: string): number => ["", "k", "m", "g"].indexOf(prefix.toLowerCase());

// Shifting the decimal point in the text keeps 1.1G exact, where multiplying would not.
const decimal = (amount: string, prefix: string): number => Number(`${amount}e${3 * powerOf(prefix)}`);

/** Bits per second, or NaN for text outside `ratePattern`. */
export function parseRate(text: string): number {
  const [, amount = "NaN", bare, prefix] = rateSyntax.exec(text) ?? [];
  return decimal(amount, bare ?? prefix ?? "");
}

/** Bits, or NaN for text outside `sizePattern`. Bits are decimal; a KB is 1,024 bytes. */
export function parseSize(text: string): number {
  const [, amount = "NaN", bytePrefix, bitPrefix = ""] = sizeSyntax.exec(text) ?? [];
  if (bytePrefix === undefined) return decimal(amount, bitPrefix);
  return Number(amount) * 1024 ** powerOf(bytePrefix) * BITS_PER_BYTE;
}

export const isTime = (text: string): boolean => timeSyntax.test(text);

/** Bits, or NaN for text outside `burstPattern`. A time stands for the whole bytes that the rate sends in it. */
export function parseBurst(text: string, bps: number): number {
  const [, amount, prefix = ""] = timeSyntax.exec(text) ?? [];
  if (amount === undefined) return parseSize(text);
  const bits = (Number(amount) * bps) / 1000 ** ["", "m", "u"].indexOf(prefix);
  return Math.round(bits / BITS_PER_BYTE) * BITS_PER_BYTE;
}

const PREFIXES = ["G", "M", "k"].map((prefix) => ({ prefix, scale: 1000 ** powerOf(prefix) }));

/** The largest decimal prefix that leaves at most two decimals. */
function withPrefix(value: number, unit: string): string {
  const fitting = PREFIXES.find(({ scale }) => value >= scale && value % (scale / 100) === 0);
  return fitting ? `${value / fitting.scale}${fitting.prefix}${unit}` : `${value}${unit}`;
}

/** Exact: `parseRate` gives the same number back. */
export function formatRate(bps: number): string {
  return withPrefix(bps, "bps");
}

/** Exact: `parseSize` gives the same number back. */
export function formatSize(bits: number): string {
  if (bits === 0 || bits % BITS_PER_KB !== 0) return withPrefix(bits, "bit");
  const kilobytes = bits / BITS_PER_KB;
  return kilobytes % 1024 === 0 ? `${kilobytes / 1024}MB` : `${kilobytes}KB`;
}

export function formatBytes(bytes: number): string {
  return bytes > 0 && bytes % 1024 === 0 ? formatSize(bytes * BITS_PER_BYTE) : `${bytes}B`;
}

export function formatKilobytes(kilobytes: number): string {
  return formatBytes(kilobytes * 1024);
}

export function formatKbps(kbps: number | undefined): string | undefined {
  return kbps === undefined ? undefined : formatRate(kbps * BPS_PER_KBPS);
}

/** A rate that the router cannot hold exactly. */
export interface RoundedRate {
  readonly writtenBps: number;
  readonly actualBps: number;
  /** The router polices in steps of this. A shaper has none, since its increments vary. */
  readonly stepBps?: number;
  /** No source confirms `actualBps`. */
  readonly isInferred?: boolean;
}
