import { errorCodes, readingCodes, warningCodes } from "../schema/diagnostics/rule-codes.js";
import { page, table } from "./markdown.js";

export function rulesPage(): string {
  const list = (codes: Record<string, string>): string =>
    table(
      ["Code", "Meaning"],
      Object.entries(codes).map(([code, meaning]) => [`\`${code}\``, meaning]),
    );
  return page(
    "# Rules",
    "Every check of a policy or a configuration has a code. A rule that needs what is not at hand, such as a router's ACLs, is skipped. A problem that the router has already is only a warning, so that it blocks no change.",
    "## Errors",
    list(errorCodes),
    "## Warnings",
    "Some of these are errors where the [evidence](evidence.md) is firm. A warning or a note is silenced for one object by its code, and an error never is:",
    "```yaml\nrateLimits:\n  ntp: {port: 1/1, direction: input, acl: 123, rate: 1Mbps, burst: 1KB, silence: [BURST_BELOW_FRAME]}\n```",
    list(warningCodes),
    "## Lines of a configuration",
    "[Input](input.md) has the codes for a file that cannot be read at all.",
    list(readingCodes),
  );
}
