// What an area's file is written with. docs/architecture.md has the steps for adding a resource.
import type { Family } from "../hardware/catalogue.js";
import type { Evidence, Fact } from "../hardware/evidence.js";
import type { BlockKind } from "../policy/dialect-spec.js";

/** One area of QoS, such as policing. Each key of a table must be unique among all areas. */
export interface Area {
  /** By their section in a YAML policy. */
  readonly resources: Readonly<Record<string, Resource>>;
  /** The commands that a plan can hold. T is dscp, pcp or exp; METER is `RATE BURST` or `policy-map NAME`. */
  readonly forms: Readonly<Record<string, CommandForm>>;
  /** The same commands as templates, which a dialect can respell. */
  readonly lines: readonly OurLine[];
  /** Ranges. A spec's field takes one with the tag `@limit NAME`. */
  readonly limits: Readonly<Record<string, Limit>>;
  /** Other facts about the router, such as defaults and steps. */
  readonly figures: Readonly<Record<string, Figure<unknown>>>;
}

export interface Resource {
  /** The name of its class and its Pulumi type. The arguments of type X are the interface `XSpec`, in the same file. */
  readonly type: string;
  /** A router has only one, so the section holds one declaration without a name. */
  readonly isSingle?: boolean;
  /** What an editor shows for the section. */
  readonly description: string;
  /** What `npm run generate` writes its class from. A class with logic of its own is in sdk/resources. */
  readonly sdk: GeneratedClass | "hand-written";
}

export interface GeneratedClass {
  /** Defaults to the comment on the spec. */
  readonly summary?: string;
  /** One line of code, or several. */
  readonly example: string | readonly string[];
  /** An argument that is also an output, for other resources to refer to. `name` defaults to the resource's name. */
  readonly output?: { readonly key: string; readonly type: "string" | "number"; readonly description: string };
}

/** What a family is not known to have gives a warning, and what it is known to lack an error. */
export type Support = Readonly<Record<Family, "yes" | "unknown" | "no">>;

export const BOTH: Support = { chassis: "yes", fixed: "yes" };
export const CHASSIS: Support = { chassis: "yes", fixed: "unknown" };
export const CHASSIS_ONLY: Support = { chassis: "yes", fixed: "no" };
export const FIXED_ONLY: Support = { chassis: "no", fixed: "yes" };

export interface CommandForm extends Fact {
  readonly syntax: string;
  readonly support: Support;
}

export function form(syntax: string, support: Support, evidence: Evidence, source: string): CommandForm {
  return { syntax, support, evidence, source };
}

export interface OurLine {
  readonly template: string;
  /** The start of the template that says what is set. A later line with the same subject replaces it, or clashes. */
  readonly subject: string;
  readonly under: readonly BlockKind[];
  /** Set for a header. */
  readonly opens?: BlockKind;
  /** Set for a line that is never typed: a router prints it for several of these, with `{more}` for the others' values. */
  readonly joins?: string;
}

/** A bar stands between the subject and its value. */
function line(written: string, under: BlockKind[], opens?: BlockKind): OurLine {
  const [subject = ""] = written.split(" | ");
  return { template: written.replace(" | ", " "), subject, under, opens };
}

export const under = (blocks: BlockKind | BlockKind[], ...lines: string[]): OurLine[] =>
  lines.map((written) => line(written, [blocks].flat()));
export const header = (block: BlockKind, written: string, opens: BlockKind): OurLine => line(written, [block], opens);

export const joined = (block: BlockKind, written: string, joins: string): OurLine => ({
  ...line(written, [block]),
  joins,
});

/** `numbered("w", "1 0")` is `{w1} {w0}`. */
export const numbered = (prefix: string, numbers: string): string => numbers.replace(/\d/g, `{${prefix}$&}`);

export type Unit = "bit/s" | "kbit/s" | "bytes" | "KB";

export interface Limit extends Fact {
  readonly what: string;
  readonly min: number;
  readonly max: number;
  /** The unit of the router's own command. */
  readonly unit?: Unit;
}

export function limit(
  what: string,
  [min, max, unit]: [number, number, Unit?],
  evidence: Evidence,
  source: string,
): Limit {
  return { what, min, max, unit, evidence, source };
}

export interface Figure<Value> extends Fact {
  readonly what: string;
  readonly value: Value;
}

export function figure<Value>(what: string, value: Value, evidence: Evidence, source: string): Figure<Value> {
  return { what, value, evidence, source };
}
