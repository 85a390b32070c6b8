import { isSingle, sections } from "../schema/policy/policy-file.js";
import type { JsonSchema } from "../schema/validation/json-schema.js";
import { page, table } from "./markdown.js";

const headingOf = (name: string): string => name.replace(/Spec$/, "");

export function resourcesPage({ definitions = {} }: JsonSchema): string {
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
