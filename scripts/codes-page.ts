import type { Explanation, Explanations } from "../schema/diagnostics/codes/explanation.js";
import { topics } from "../schema/diagnostics/codes/index.js";
import { page, table } from "./markdown.js";

function entry([code, { meaning, cure, canBeSilenced }]: [string, Explanation]): string[] {
  return [
    `### ${code}`,
    canBeSilenced ? `${meaning} [Can be silenced](#warnings).` : meaning,
    `**What to do:** ${cure}`,
  ];
}

export function codesPage(): string {
  const sections = Object.entries<Explanations>(topics);
  const link = (code: string): string => `[${code}](#${code.toLowerCase()})`;
  return page(
    "# Codes",
    "Every error, warning and note has a code. This page says what each one means, and what to do about it. A page number in a message, such as `QoS guide p.15`, refers to the guide that [Evidence](evidence.md) names.",
    table(
      ["Topic", "Codes"],
      sections.map(([title, codes]) => [title, Object.keys(codes).map(link).join(", ")]),
    ),
    "## Errors",
    "An error makes the run fail, and cannot be silenced. A problem that the router already has is only a warning, so that it never blocks another change. A check is skipped if it needs something that is not at hand, such as the router's ACLs in a run without a router.",
    "## Warnings",
    'Warnings and notes do not stop a run. To hide one for an entry, list its code under that entry\'s `silence`. This works for the codes that are marked "Can be silenced":',
    "```yaml\nrateLimits:\n  ntp: {port: 1/1, direction: input, acl: 123, rate: 1Mbps, burst: 1KB, silence: [BURST_BELOW_FRAME]}\n```",
    "Some of those codes are errors where the [evidence](evidence.md) for the rule is firm. `silence` does not hide them then.",
    ...sections.flatMap(([title, codes]) => [`## ${title}`, ...Object.entries(codes).flatMap(entry)]),
  );
}
