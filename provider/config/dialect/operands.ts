// What each name in a template's braces stands for. A name that is not listed here is a whole number.

/** Keywords that one template covers together. */
export const choices: Readonly<Partial<Record<string, readonly string[]>>> = {
  direction: ["input", "output"],
  field: ["dscp", "pcp", "exp"],
  switch: ["on", "off"],
  trust: ["cos", "dscp", "ip-prec"],
  mark: ["cos", "dscp"],
  table: ["cos-dscp", "ip-prec-dscp"],
  pool: ["gold", "bronze"],
  class: ["guaranteed", "best-effort"],
  ip: ["ip", "ipv6"],
  family: ["ipv4", "ipv6"],
  type: ["strict", "weighted", "mixed"],
};

const WORDS = ["name", "map", "acl", "vrf", "flow", "child", "path", "keyword"];
const LISTS = ["values"];

/** The rest of a list of numbers and ranges, after its first number: `to 12 20 30 to 32`. */
const REST = "more";

export type OperandType = "number" | "word" | "list" | "rest";

export function typeOf(name: string): OperandType {
  if (name === REST) return "rest";
  if (LISTS.includes(name)) return "list";
  return WORDS.includes(name) ? "word" : "number";
}
