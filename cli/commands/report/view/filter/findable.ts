import type { ServiceName } from "../../../../../schema/resources/declaration.js";
import { dscpNames } from "../../../../../schema/values/dscp.js";
import type { Port } from "../../../../../schema/values/ports.js";
import { collapseVlans } from "../../../../../schema/values/vlans.js";
import { markup, type Markup } from "../markup.js";

/** What the filter finds something by. It adds the router's name, and the name and the members of a port's LAG. */
export interface Findable {
  readonly words: readonly (string | undefined)[];
  readonly ports?: readonly Port[];
  readonly vlans?: readonly number[];
}

/** The attributes for it, after a space. */
export function findable({ words, ports = [], vlans = [] }: Findable): Markup {
  return markup` data-find="${words.filter(Boolean).join(" ")}"
    ${ports.length > 0 && markup` data-ports="${ports.join(" ")}"`}
    ${vlans.length > 0 && markup` data-vlans="${collapseVlans(vlans).join(" ")}"`}`;
}

export const serviceWords = (service: ServiceName | undefined): Findable["words"] => [
  service?.id,
  service?.customer,
  service?.tariff,
];

/** `default` is left out, since it would find every map for someone who looks for the default ones. */
export const dscpNamesOf = (value: number): string[] =>
  [...dscpNames].filter(([name, named]) => named === value && name !== "default").map(([name]) => name);

/** A line says 34 where people say af41. */
export function dscpNamesIn(line: string): string[] {
  const [, operands = ""] = /dscp(.*)/i.exec(line) ?? [];
  return (operands.match(/\b\d+\b/g) ?? []).flatMap((value) => dscpNamesOf(Number(value)));
}
