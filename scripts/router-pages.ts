// The pages on what is known of the router: its commands, their templates and its limits.
import { choices } from "../provider/config/dialect/operands.js";
import { ourLines } from "../provider/config/dialect/our-lines.js";
import { forms } from "../schema/resources/command-forms.js";
import { lineCards, trafficManagerSize } from "../schema/hardware/catalogue.js";
import { figures, formatRange, limits } from "../schema/resources/limits.js";
import { formatRate } from "../schema/values/units.js";
import { page, table } from "./markdown.js";

export function coveragePage(): string {
  return page(
    "# Coverage",
    "Every command that is read, planned and imported. [Evidence](evidence.md) explains the grades and the page numbers. What a family is not known to have gives a warning, and what it lacks an error.",
    "`T` is `dscp`, `pcp` or `exp`. `METER` is `RATE BURST` or `policy-map NAME`. `>` leads into a mode.",
    table(
      ["Command", "MLX, XMR", "CES, CER", "Evidence", "Page or source"],
      Object.values(forms).map(({ syntax, support, evidence, source }) => [
        `\`${syntax}\``,
        support.chassis,
        support.fixed,
        evidence,
        source,
      ]),
    ),
  );
}

export function dialectLinesPage(): string {
  return page(
    "# The lines that a dialect can respell",
    "An entry's `ours` is one of these templates, or a part of one: leave out or keep what is in brackets, and write a keyword in place of its choice. Each may also follow `no`. [Dialects](../tasks/dialects.md) has the format.",
    table(
      ["`ours`", "`under`"],
      ourLines.map(({ template, under }) => [`\`${template}\``, under.join(", ")]),
    ),
    "## Choices",
    table(
      ["Operand", "Keywords"],
      Object.entries(choices).map(([name, keywords = []]) => [`\`{${name}}\``, keywords.join(", ")]),
    ),
  );
}

export function evidencePage(): string {
  return page(
    "# Evidence",
    "No router was available, so each fact carries its grade. A bare page number is one of the Multi-Service IronWare QoS and Traffic Management Configuration Guide, R05.6.00 (53-1003037-02). The other guides are of the same release.",
    table(
      ["Grade", "Meaning", "Treatment"],
      [
        ["captured", "Seen in published output of a real router", "Enforced"],
        ["documented", "Stated by the vendor", "Enforced"],
        ["inferred", "Follows from captured or documented facts", "Enforced"],
        [
          "unverified",
          "Recalled or guessed",
          "A limit only warns. A command is marked in the plan, and its refusal undoes the change",
        ],
      ],
    ),
    "[Coverage](coverage.md) has the grade of each command.",
    "## Limits",
    table(
      ["Limit", "Range", "Grade", "Source"],
      Object.values(limits).map((limit) => [limit.what, formatRange(limit), limit.evidence, limit.source]),
    ),
    "## Other facts",
    table(
      ["Fact", "Value", "Grade", "Source"],
      Object.values(figures).map(({ what, value, evidence, source }) => [
        what,
        [value].flat().join(", "),
        evidence,
        source,
      ]),
    ),
    "## Modules",
    "The grade is that of the keyword. A module outside this list is taken by the ports and speed in its keyword, and HQoS on it gives a warning.",
    table(
      ["Keyword", "Product", "Ports", "HQoS", "Grade", "Ports on a traffic manager"],
      lineCards.map((card) => {
        const { keyword, product, ports, speedBps, hqos, evidence } = card;
        const size = trafficManagerSize(card);
        const grouping = size ? `${size.ports} (${size.evidence})` : "not known";
        return [
          `\`${keyword}\``,
          product,
          `${ports} x ${formatRate(speedBps)}`,
          hqos ? "yes" : "no",
          evidence,
          grouping,
        ];
      }),
    ),
  );
}
