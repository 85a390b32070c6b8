import { resources } from "../schema/resources/registry.js";
import type { JsonSchema } from "../schema/validation/json-schema.js";
import { page, table } from "./markdown.js";

const INTRODUCTION = [
  "This page lists the keys of every resource. They are the same in a YAML policy and in a Pulumi program.",
  "Every resource except `Expectation` also takes `silence`, a list of [warning codes](codes.md) to hide. In a Pulumi program, every resource also takes `device`, and all except `Expectation` take `adopt`: see [Pulumi](../tasks/pulumi.md).",
  "In YAML, each resource has a section. A section *by name* or *by label* holds any number of entries, each under a key that you choose. A name is the default for the object's name on the router. A label is never sent to the router. Every other section holds the keys of one resource directly.",
];

const headingOf = (name: string): string => name.replace(/Spec$/, "");

export function resourcesPage({ definitions = {} }: JsonSchema): string {
  // Grows while it is walked, so that each type follows the first one that uses it.
  const pending = new Set([
    ...Object.values(resources).map(({ type }) => `${type}Spec`),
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
    if (items) return `${Array.isArray(schema.type) ? `${typeOf(items)} or ` : ""}list of ${typeOf(items)}`;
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
  const index = Object.entries(resources).map(([section, { type, description }]) => [
    `[${type}](#${type.toLowerCase()})`,
    `\`${section}\``,
    description,
  ]);
  return page("# Resources", ...INTRODUCTION, table(["Resource", "Section in YAML", "Holds"], index), ...blocks);
}
