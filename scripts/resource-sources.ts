// The TypeScript that derives from the areas in schema/resources: the sections of a profile, and the SDK's classes.
import { readFileSync } from "node:fs";
import type { Area, GeneratedClass, Resource } from "../schema/resources/area.js";
import { areas, resources } from "../schema/resources/registry.js";
import type { JsonSchema } from "../schema/validation/json-schema.js";

const GENERATED = "// Written by `npm run generate` from the areas in schema/resources. Edit those, not this file.";

/** `folder` is the way from the generated file to schema/resources. */
function specImports(folder: string, isWanted: (resource: Resource) => boolean): string[] {
  return Object.entries<Area>(areas).flatMap(([name, area]) => {
    const file = `schema/resources/${name}.ts`;
    const source = readFileSync(file, "utf8");
    const specs = Object.values(area.resources)
      .filter(isWanted)
      .map(({ type }) => `${type}Spec`);
    const missing = specs.find((spec) => !source.includes(`export interface ${spec} `));
    if (missing) throw new Error(`Add "export interface ${missing}" to ${file}, with the resource's arguments.`);
    return specs.length > 0 ? `import type { ${specs.sort().join(", ")} } from "${folder}/${name}.js";` : [];
  });
}

export function sectionsSource(): string {
  const members = Object.entries<Resource>(resources).flatMap(([section, { type, isSingle, description }]) => [
    `/** ${description} */`,
    `${section}?: ${isSingle ? `${type}Spec` : `Record<string, ${type}Spec>`};`,
  ]);
  const imports = specImports("../resources", () => true);
  return [GENERATED, ...imports, "", "export interface ResourceSections {", ...members, "}"].join("\n");
}

function outputSource({ key, type, description }: NonNullable<GeneratedClass["output"]>): [string, string] {
  const fallback = key === "name" ? ".apply((explicit) => explicit ?? name)" : "";
  return [
    `/** ${description} */\nreadonly ${key}: pulumi.Output<${type}>;\n`,
    `this.${key} = appliedArgument(this, "${key}", args.${key})${fallback};`,
  ];
}

function classSource(type: string, { summary, example, output }: GeneratedClass, spec?: JsonSchema): string {
  const description = summary ?? spec?.description;
  if (!description) throw new Error(`Give ${type}Spec a doc comment that says what the resource does.`);
  const comment = [description, "", "@example", example].flat().map((line) => ` * ${line}`.trimEnd());
  const [field, assignment] = output ? outputSource(output) : ["", ""];
  return `
export interface ${type}Args extends ResourceArgs, Inputs<${type}Spec> {}

/**
${comment.join("\n")}
 */
export class ${type} extends RouterResource {
  ${field}
  constructor(name: string, args: ${type}Args, opts?: pulumi.CustomResourceOptions) {
    super("${type}", name, inputsOf("${type}", name, args), opts);
    ${assignment}
  }
}`;
}

export function classesSource({ definitions = {} }: JsonSchema): string {
  return [
    GENERATED,
    'import type * as pulumi from "@pulumi/pulumi";',
    ...specImports("../../schema/resources", ({ sdk }) => sdk !== "hand-written"),
    'import type { Inputs } from "../inputs.js";',
    'import { appliedArgument, inputsOf, type ResourceArgs, RouterResource } from "../router-resource.js";',
    ...Object.values<Resource>(resources).flatMap(({ type, sdk }) =>
      sdk === "hand-written" ? [] : classSource(type, sdk, definitions[`${type}Spec`]),
    ),
  ].join("\n");
}
