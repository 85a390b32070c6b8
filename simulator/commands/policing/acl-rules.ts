import { refuse, Refusal } from "../../errors.js";

const HIGHEST = new Map([
  ["priority", 7],
  ["priority-force", 7],
  ["priority-mapping", 7],
  ["drop-precedence", 3],
  ["drop-precedence-force", 3],
]);

/** Checks the QoS keywords of an ACL rule. The rest of the rule is stored unchecked. */
export function checkRule(rule: string): void {
  const words = rule.toLowerCase().split(" ");
  const action = words.find((word) => ["permit", "deny", "remark"].includes(word));
  if (action === undefined || action === "remark") return;
  for (const [index, keyword] of words.entries()) {
    const highest = HIGHEST.get(keyword);
    // "priority" is also the name of IP precedence 1.
    if (highest === undefined || words[index - 1] === "precedence") continue;
    const value = words[index + 1] ?? "";
    if (!/^\d+$/.test(value)) refuse(`${keyword} needs a number`);
    if (Number(value) > highest) throw new Refusal(`Error - ${value} not between 0 and ${highest}`);
  }
}
