// What a policy asks for and what a router has, as lists of lines. Nothing here comes from the product.
import { baseConfig } from "../support/lab.js";
import { policed } from "./support.js";

export interface PolicerEntry {
  port: string;
  direction: string;
  vlan?: number;
  acl?: number;
  rate?: string | number;
  policyMap?: string;
}

export interface Sections {
  rateLimits?: Record<string, PolicerEntry>;
  policyMaps?: Record<string, { cir: string | number; cbs: string }>;
  decodeMaps?: Record<string, { field: "dscp"; ports?: string[]; entries: { match: number[]; priority: number }[] }>;
}

/** Every burst here is 1MB. A policer has it in bits, and a policy map in bytes. */
export const BURST = 8388608;

/** A line of a router, after the headers of its blocks: `interface ethernet 1/1 > rate-limit ...`. */
export type Line = string;

export const onPort = (port: string, text: string): Line => `interface ethernet ${port} > ${text}`;

/** What someone types to enter a line, or to remove it. */
export function toType(line: Line, prefix: "" | "no " = "") {
  const parts = line.split(" > ");
  return [...parts.slice(0, -1), `${prefix}${parts.at(-1)}`];
}

function linesOf(config: string): Line[] {
  const path: string[] = [];
  return config.split("\n").flatMap((text) => {
    path.splice(text.search(/\S|$/), Infinity, text.trim());
    return /^(!.*|hostname .*|interface ethernet \S+|qos-mapping|)$/.test(text.trim()) ? [] : path.join(" > ");
  });
}

const surroundings = new Set(linesOf(`${baseConfig}\naccess-list 40 permit host 192.0.2.40`));

/** In the router's order. */
export const qosOf = (config: string) => linesOf(config).filter((line) => !surroundings.has(line));

function bitsOf(rate: string | number | undefined) {
  const [, amount, unit = ""] = /^([\d.]+)([kMG])?(?:bps)?$/.exec(String(rate)) ?? [];
  const bits = Math.round(Number(amount) * ({ k: 1e3, M: 1e6, G: 1e9 }[unit] ?? 1));
  return policed((bits + 0.5) / 1e6);
}

/** With the ACL policers in their order. */
export function askedFor({ rateLimits = {}, policyMaps = {}, decodeMaps = {} }: Sections): Line[] {
  const policers = Object.values(rateLimits).map(({ port, vlan, acl, rate, policyMap }) => {
    const match = acl === undefined ? `vlan-id ${vlan}` : `access-group ${acl}`;
    return onPort(
      port,
      `rate-limit input ${match} ${policyMap ? `policy-map ${policyMap}` : `${bitsOf(rate)} ${BURST}`}`,
    );
  });
  const meters = Object.entries(policyMaps).flatMap(([name, { cir }]) => [
    `policy-map ${name}`,
    `policy-map ${name} > cir ${bitsOf(cir)} cbs ${BURST / 8}`,
  ]);
  const maps = Object.entries(decodeMaps).flatMap(([name, { ports = [], entries }]) => [
    `qos-mapping > dscp decode-map ${name}`,
    ...entries.map(
      ({ match, priority }) => `qos-mapping > dscp decode-map ${name} > dscp-value ${match[0]} to priority ${priority}`,
    ),
    ...ports.map((port) => onPort(port, `qos dscp decode-policy ${name}`)),
  ]);
  return [...policers, ...meters, ...maps];
}
