// The module `#built`, which the build writes: what would otherwise be read or compiled at each start.
import type { ValidateFunction } from "ajv";
import type { JsonSchema } from "./json-schema-type.js";

export const version: string;
export const policySchema: JsonSchema;
/** By the name of a definition in the schema. */
export const validators: Readonly<Record<string, ValidateFunction | undefined>>;
