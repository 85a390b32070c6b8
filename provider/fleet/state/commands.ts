import type { Policy } from "../../../schema/policy/load-policy.js";

const asWord = (text: string): string => (/^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`);

/** A command for a hint, in quotes, as a shell takes it. */
export function commandFor({ paths }: Pick<Policy, "paths">, verb: string, ...flags: string[]): string {
  return `"${["netiron", verb, paths?.[0] ?? "POLICY", ...flags].map(asWord).join(" ")}"`;
}
