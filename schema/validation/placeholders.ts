import { isRecord } from "../resources/declaration.js";
import type { FieldPath } from "../diagnostics/diagnostics.js";
import { type JsonSchema, resolve, schemaAt } from "./json-schema.js";

/**
 * A value that is invalid, or not known yet, leaves a gap. The rules run twice, with different valid placeholders in the
 * gaps, and a finding counts only if both runs make it. So only the rules that depend on a gap are skipped. A check
 * for something that is absent would fire in both runs, and asks `Compilation.isKnown` first.
 */
export type Probe = 0 | 1;

function placeholder(reference: JsonSchema, probe: Probe): unknown {
  const schema = resolve(reference);
  if (schema.examples) return schema.examples[probe];
  if (schema.enum) return schema.enum.at(-probe);
  if (schema.minimum !== undefined) return probe === 0 ? schema.minimum : schema.maximum;
  if (schema.items) return [placeholder(schema.items, probe)];
  if (schema.type === "boolean") return probe === 1;
  if (schema.type !== "object") return schema.const ?? `unknown${probe}`;
  const { properties = {}, required = [] } = schema;
  return Object.fromEntries(required.map((key) => [key, placeholder(properties[key] ?? {}, probe)]));
}

/** Gaps by their keys, so that a table with thousands of them is gone through once. */
export class GapTree {
  isGap = false;
  readonly below = new Map<string, GapTree>();

  constructor(gaps: readonly FieldPath[] = []) {
    for (const gap of gaps) gap.reduce<GapTree>((tree, key) => tree.branch(String(key)), this).isGap = true;
  }

  /** Whether a gap is at, around or inside this path. */
  touches([key, ...rest]: FieldPath): boolean {
    return (
      this.isGap || (key === undefined ? this.below.size > 0 : this.below.get(String(key))?.touches(rest) === true)
    );
  }

  private branch(key: string): GapTree {
    const tree = this.below.get(key) ?? new GapTree();
    this.below.set(key, tree);
    return tree;
  }
}

function fill(value: unknown, schema: JsonSchema | undefined, { isGap, below }: GapTree, probe: Probe): unknown {
  const whole = isGap ? schema && placeholder(schema, probe) : value;
  if (below.size === 0 || !(isRecord(whole) || Array.isArray(whole))) return whole;
  const children = new Map<string, unknown>(Object.entries(whole));
  for (const [key, gaps] of below) {
    // An optional key that is not written is only a guess at what a misspelt one meant, so one run goes without it.
    if (probe === 1 && children.get(key) === undefined && !schema?.required?.includes(key)) continue;
    children.set(key, fill(children.get(key), schema && schemaAt(schema, [key]), gaps, probe));
  }
  if (Array.isArray(whole)) return [...children.values()];
  return Object.fromEntries([...children].filter(([, child]) => child !== undefined));
}

/** A gap at a key that the schema lacks is dropped. */
export function fillGaps(value: unknown, schema: JsonSchema, gaps: readonly FieldPath[], probe: Probe): unknown {
  return fill(value, schema, new GapTree(gaps), probe);
}
