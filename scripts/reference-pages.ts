import { forms } from "../src/schema/command-forms.js";
import { lineCards } from "../src/schema/hardware.js";
import type { JsonSchema } from "../src/schema/json-schema.js";
import { figures, formatRange, limits } from "../src/schema/limits.js";
import { sections } from "../src/schema/specs/policy.js";
import { formatRate } from "../src/schema/units.js";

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
  const pending = new Set([...Object.values(sections).map((type) => `${type}Spec`), "DeviceSpec", "PolicyFile"]);

  const typeOf = (schema: JsonSchema): string => {
    const name = schema.$ref?.replace("#/definitions/", "");
    if (name) {
      const target = definitions[name] ?? {};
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
      .filter(([key]) => !(key in inherited))
      .sort(([left], [right]) => Number(required.includes(right)) - Number(required.includes(left)))
      .map(([key, field]) => [
        `\`${key}\`${required.includes(key) ? " (required)" : ""}`,
        typeOf(field),
        field.description ?? "",
      ]);
    blocks.push(`## ${headingOf(name)}`, description, properties ? table(["Key", "Value", "Meaning"], rows) : "");
  }
  const introduction =
    "The arguments of each resource, which are also the keys of a YAML policy. In Pulumi, each resource also takes `device` and `adopt`: see [Pulumi](pulumi.md).";
  return page("# Reference", introduction, ...blocks);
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
    "## Commands",
    "`T` is `dscp`, `pcp` or `exp`. `METER` is `RATE BURST` or `policy-map NAME`.",
    table(
      ["Form", "Grade", "Source"],
      Object.values(forms).map(({ syntax, evidence, source }) => [`\`${syntax}\``, evidence, source]),
    ),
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
      ["Keyword", "Product", "Ports", "HQoS", "Grade"],
      lineCards.map(({ keyword, product, ports, speedBps, hqos, evidence }) => [
        `\`${keyword}\``,
        product,
        `${ports} x ${formatRate(speedBps)}`,
        hqos ? "yes" : "no",
        evidence,
      ]),
    ),
  );
}
