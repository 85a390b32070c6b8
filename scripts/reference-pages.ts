import { choices } from "../provider/config/dialect/operands.js";
import { ourLines } from "../provider/config/dialect/our-lines.js";
import { forms } from "../schema/resources/command-forms.js";
import { lineCards, trafficManagerSize } from "../schema/hardware/catalogue.js";
import type { JsonSchema } from "../schema/validation/json-schema.js";
import { figures, formatRange, limits } from "../schema/resources/limits.js";
import { errorCodes, readingCodes, warningCodes } from "../schema/diagnostics/rule-codes.js";
import { isSingle, sections } from "../schema/policy/policy-file.js";
import { formatRate } from "../schema/values/units.js";

const GENERATED = "<!-- Written by `npm run generate`. Edit the source, not this file. -->";

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

const page = (...blocks: string[]): string => `${[GENERATED, ...blocks].filter(Boolean).join("\n\n")}\n`;
const headingOf = (name: string): string => name.replace(/Spec$/, "");

export function referencePage({ definitions = {} }: JsonSchema): string {
  // Grows while it is walked, so that each type follows the first one that uses it.
  const pending = new Set([
    ...Object.values(sections).map((type) => `${type}Spec`),
    "DeviceSpec",
    "PolicyFile",
    "TrafficFile",
  ]);

  const typeOf = (schema: JsonSchema): string => {
    const name = schema.$ref?.replace("#/definitions/", "");
    if (name) {
      const target = definitions[name] ?? {};
      if (name === "WarningCode") return "[codes](codes.md#warnings)";
      if (target.enum ?? target.minimum !== undefined) return typeOf(target);
      pending.add(name);
      return `[${headingOf(name)}](#${headingOf(name).toLowerCase()})`;
    }
    const { items, additionalProperties: values, properties = {} } = schema;
    const choices = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
    if (choices) return choices.map((choice) => `\`${String(choice)}\``).join(", ");
    if (schema.minimum !== undefined) return `${schema.minimum} to ${String(schema.maximum)}`;
    if (items) return `list of ${typeOf(items)}`;
    const member = typeof values === "object" ? values : Object.values(properties)[0];
    return member ? `map of ${typeOf(member)}` : [schema.type].flat().join(" or ");
  };

  const blocks: string[] = [];
  for (const name of pending) {
    const { description = "", properties, required = [] } = definitions[name] ?? {};
    // A device of a policy has these too; they stand once.
    const inherited =
      name === "PolicyDevice" ? { ...definitions.DeviceSpec?.properties, ...definitions.Profile?.properties } : {};
    const rows = Object.entries(properties ?? {})
      .filter(([key]) => !(key in inherited) && key !== "silence")
      .sort(([left], [right]) => Number(required.includes(right)) - Number(required.includes(left)))
      .map(([key, field]) => [
        `\`${key}\`${required.includes(key) ? " (required)" : ""}`,
        typeOf(field),
        field.description ?? "",
      ]);
    blocks.push(`## ${headingOf(name)}`, description, properties ? table(["Key", "Value", "Meaning"], rows) : "");
  }
  const introduction =
    "The arguments of each resource, which are also the keys of a YAML policy. Each but an Expectation also takes `silence`: see [Rules](codes.md). In Pulumi, each also takes `device` and `adopt`: see [Pulumi](../tasks/pulumi.md).";
  const index = Object.entries(sections).map(([section, type]) => [
    `[${type}](#${type.toLowerCase()})`,
    `\`${section}\``,
    isSingle(section) ? "one" : "any number, by name",
  ]);
  return page("# Reference", introduction, table(["Resource", "Section in YAML", "Holds"], index), ...blocks);
}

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
