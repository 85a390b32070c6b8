import { groupBy } from "../../../schema/values/collections.js";
import { writeDscp } from "../../../schema/values/dscp.js";
import { limits } from "../../../schema/resources/limits.js";
import type { HeaderField } from "../../../schema/resources/maps.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";

/** `0-7, 16`, from values in any order. */
export function runsOf(values: readonly number[], write: (value: number) => string = String): string {
  const sorted = [...new Set(values)].sort((left, right) => left - right);
  return [...groupBy(sorted.entries(), ([index, value]) => value - index).values()]
    .map((run) => run.map(([, value]) => value))
    .map(([first = 0, ...rest]) => (rest.length > 0 ? `${first}-${first + rest.length}` : write(first)))
    .join(", ");
}

export function codePoints(field: HeaderField, values: readonly number[]): string {
  if (values.length > limits[field].max) return `Every ${field.toUpperCase()}`;
  const named = (value: number): string =>
    writeDscp(value) === value ? String(value) : `${value} (${writeDscp(value)})`;
  return `${field.toUpperCase()} ${runsOf(values, field === "dscp" ? named : String)}`;
}

/** `guaranteed 333 to 250 Mbit/s`, or nothing for a move too small to show. */
export function move(what: string, fromBps: number, toBps: number): string[] {
  const [from, to] = [roundedRate(fromBps), roundedRate(toBps)];
  const [amount = "", unit = ""] = from.split(" ");
  return from === to ? [] : [`${what} ${to.endsWith(` ${unit}`) || fromBps === 0 ? amount : from} to ${to}`];
}

export const withService = (text: string, subject: string | undefined): string =>
  subject ? `${text} (${subject})` : text;
