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
    "This page lists every router command that netiron reads, plans and imports. [Evidence](evidence.md) explains the grades and the page numbers.",
    "The columns for MLX, XMR and for CES, CER say whether a family of routers has the command. If a policy needs a command marked `unknown`, you get a warning. If it needs one marked `no`, you get an error.",
    "In the commands, `T` stands for `dscp`, `pcp` or `exp`, and `METER` for `RATE BURST` or `policy-map NAME`. `A > B` means that `B` is typed in the mode that `A` opens.",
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
    "A [dialect](../tasks/dialects.md) tells netiron how your router spells a line. Each entry names one of netiron's own lines in its `ours` key. Copy that line from the table below. The `under` column lists the blocks in which the line can stand.",
    "To match only some variants of a line, narrow its template. Keep or omit a part in square brackets, or replace an operand with one of its [keywords](#choices). Every line may also follow `no`.",
    table(
      ["`ours`", "`under`"],
      ourLines.map(({ template, under }) => [`\`${template}\``, under.join(", ")]),
    ),
    "## Choices",
    "Each of these operands stands for one of a few keywords.",
    table(
      ["Operand", "Keywords"],
      Object.entries(choices).map(([name, keywords = []]) => [`\`{${name}}\``, keywords.join(", ")]),
    ),
  );
}

export function evidencePage(): string {
  return page(
    "# Evidence",
    "netiron has not been run on a real router. Every fact that it uses about one has a grade, which says how the fact is known and how strictly netiron applies it.",
    "A page number without a title refers to the Multi-Service IronWare QoS and Traffic Management Configuration Guide, R05.6.00 (53-1003037-02). The other guides named here are for the same release.",
    table(
      ["Grade", "Meaning", "Treatment"],
      [
        ["captured", "Seen in published output of a real router", "Enforced"],
        ["documented", "Stated by the vendor", "Enforced"],
        ["inferred", "Follows from captured or documented facts", "Enforced"],
        [
          "unverified",
          "Recalled or guessed",
          "Exceeding the limit gives only a warning, except for a VE or VLAN group number, where it is an error. The command is marked in the plan, and if the router refuses it, netiron undoes the change",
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
    "The grade says how well the module's keyword is known. For a module that is not in this list, netiron reads the number of ports and their speed from the keyword. Using HQoS on such a module gives a warning.",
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
