import type { Packet } from "../packet.js";
import { protocolNumber } from "../protocols.js";
import { ipFamilyOf, marksOf } from "./headers.js";

/** Whether a packet meets a condition. A string names what would have to be known. */
export type Verdict = boolean | string;

// prettier-ignore
const services = new Map(Object.entries({
  "ftp-data": 20, ftp: 21, ssh: 22, telnet: 23, smtp: 25, dns: 53, domain: 53, bootps: 67, bootpc: 68, tftp: 69,
  http: 80, www: 80, pop3: 110, ntp: 123, imap4: 143, snmp: 161, "snmp-trap": 162, bgp: 179, ldap: 389, ssl: 443,
  https: 443, syslog: 514,
}));

const precedenceNames = [
  "routine",
  "priority",
  "immediate",
  "flash",
  "flash-override",
  "critical",
  "internet",
  "network",
];
const precedences = new Map(precedenceNames.map((name, precedence) => [name, precedence]));

const numberOf = (word: string | undefined, names?: ReadonlyMap<string, number>): number | undefined =>
  /^\d+$/.test(word ?? "") ? Number(word) : names?.get(word ?? "");

/** False if any condition fails, even where others are unknown. */
export function allOf(verdicts: readonly Verdict[]): Verdict {
  return verdicts.includes(false) ? false : (verdicts.find((verdict) => verdict !== true) ?? true);
}

const meaningOf = (words: string): string => `the meaning of "${words}"`;

export function meetsProtocol(term: string, packet: Packet): Verdict {
  if (term === "") return true;
  if (packet.protocol === undefined) return "the packet's protocol";
  const wanted = term === "icmp" && ipFamilyOf(packet) === "ipv6" ? protocolNumber("icmpv6") : protocolNumber(term);
  return wanted === undefined ? meaningOf(term) : wanted === protocolNumber(packet.protocol);
}

const comparisons = new Map<string | undefined, (port: number, first: number, last: number) => boolean>([
  ["eq", (port, first) => port === first],
  ["neq", (port, first) => port !== first],
  ["lt", (port, first) => port < first],
  ["gt", (port, first) => port > first],
  ["range", (port, first, last) => port >= first && port <= last],
]);

/** Takes a comparison of ports off the front of `words`, if one is there. */
export function takePorts(words: string[], port: number | undefined, what: string): Verdict {
  const compare = comparisons.get(words[0]);
  if (!compare) return true;
  const taken = words.splice(0, words[0] === "range" ? 3 : 2);
  const [first, last] = [numberOf(taken[1], services), numberOf(taken.at(-1), services)];
  if (first === undefined || last === undefined) return meaningOf(taken.join(" "));
  return port === undefined ? `the packet's ${what}` : compare(port, first, last);
}

/** Takes a Layer 2 clause's VLAN off the front of `words`, if one is there. */
export function takeVlan(words: string[], { vlan }: Packet): Verdict {
  if (numberOf(words[0]) === undefined) return true;
  const wanted = Number(words.shift());
  return vlan === undefined ? "the packet's VLAN" : vlan === wanted;
}

function meetsEtherType(type: string, packet: Packet): Verdict {
  if (!["arp", "ipv4-l5", "ipv6"].includes(type)) return meaningOf(`etype ${type}`);
  if (packet.exp !== undefined) return false;
  const family = ipFamilyOf(packet);
  return family ? type.startsWith(family) : "the frame's EtherType";
}

function meetsOption(keyword: string, operand: string, packet: Packet): Verdict {
  const { dscp = 0, pcp } = marksOf(packet);
  const wanted = numberOf(operand, keyword === "precedence" ? precedences : undefined);
  if (keyword === "etype") return meetsEtherType(operand, packet);
  if (wanted !== undefined) {
    if (keyword === "dscp" || keyword === "dscp-mapping") return dscp === wanted;
    if (keyword === "precedence") return dscp >> 3 === wanted;
    if (keyword === "priority-mapping") return pcp === undefined ? "the packet's PCP" : pcp === wanted;
  }
  return meaningOf(keyword);
}

/** The conditions at the end of a clause. Each that is known has one operand. */
export function meetsOptions(words: readonly string[], packet: Packet): Verdict {
  const [keyword, operand = "", ...rest] = words;
  if (keyword === undefined) return true;
  const isKnown = ["etype", "dscp", "dscp-mapping", "precedence", "priority-mapping"].includes(keyword);
  if (isKnown) return allOf([meetsOption(keyword, operand, packet), meetsOptions(rest, packet)]);
  return allOf([`whether the packet meets "${keyword}"`, meetsOptions(words.slice(1), packet)]);
}
