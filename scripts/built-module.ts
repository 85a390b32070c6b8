import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import type { JsonSchema } from "../schema/validation/json-schema.js";

const readJson = (file: string): unknown => JSON.parse(readFileSync(file, "utf8"));

/** Ajv copies all errors so far for each further one, which is quadratic in a table of mistakes. */
function appendingErrors(code: string): string {
  const append = "function append(errors, more) { for (const error of more) errors.push(error); return errors; }";
  return `${code.replaceAll("vErrors.concat(", "append(vErrors, ")}\n${append}`;
}

/** Even for an ES module, Ajv writes `require` for its helpers. */
function importingHelpers(code: string): string {
  const imports = new Set<string>();
  const body = code.replace(/require\("(ajv\/dist\/runtime\/(\w+))"\)/g, (_, path: string, name: string) => {
    imports.add(`import ${name}Module from "${path}.js";`);
    return `${name}Module`;
  });
  return [...imports, body].join("\n");
}

/** A validator for each definition that `checkShape` may be asked for. */
function validatorsSource(schema: JsonSchema): string {
  const ajv = new Ajv({
    allErrors: true,
    allowUnionTypes: true,
    // `checkShape` words the errors, and less code starts sooner.
    messages: false,
    inlineRefs: false,
    code: { source: true, esm: true },
  });
  ajv.addSchema(schema, "policy");
  const names = Object.keys(schema.definitions ?? {}).filter((name) => /(?:Spec|File)$/.test(name));
  const code = standalone.default(ajv, Object.fromEntries(names.map((name) => [name, `policy#/definitions/${name}`])));
  return `${importingHelpers(appendingErrors(code))}\nexport const validators = { ${names.join(", ")} };`;
}

/** The source of what schema/validation/built.d.ts declares. */
export function builtModuleSource(): string {
  const schema = readJson("schema/validation/strict-schema.generated.json") as JsonSchema;
  const { version } = readJson("package.json") as { version: string };
  return [
    validatorsSource(schema),
    `export const version = ${JSON.stringify(version)};`,
    // V8 reads JSON faster than the same object as code.
    `export const policySchema = JSON.parse(${JSON.stringify(JSON.stringify(schema))});`,
  ].join("\n");
}
