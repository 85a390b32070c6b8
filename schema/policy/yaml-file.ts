import { isScalar, isSeq } from "yaml";
import { Expectation } from "../validation/coercion.js";
import { type Diagnostic, type FieldPath, NetironError, type Position } from "../diagnostics/diagnostics.js";
import { isRecord } from "../resources/declaration.js";
import type { JsonSchema } from "../validation/json-schema.js";
import { startOf, YamlSource } from "./yaml-source.js";
import { parseYaml } from "./yaml-syntax.js";
import { YamlTree } from "./yaml-tree.js";
import { YamlValues } from "./yaml-values.js";

interface Entry {
  readonly key?: unknown;
  readonly value: unknown;
}

export function valueAt(root: unknown, path: FieldPath): unknown {
  return path.reduce((value, key) => (isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined), root);
}

/** A parsed YAML file that knows the line and column of each value. */
export class YamlFile {
  readonly value: unknown;
  readonly diagnostics: Diagnostic[];
  readonly source: YamlSource;
  readonly tree: YamlTree | undefined;

  /** `schema` decides whether `on` is a boolean and `100` a number. Without one, YAML does. */
  constructor(
    readonly file: string,
    readonly text: string,
    schema?: JsonSchema,
  ) {
    this.source = new YamlSource(file, text);
    this.diagnostics = this.source.diagnostics;
    try {
      this.tree = new YamlTree(this.source, parseYaml(this.source)?.contents);
    } catch (error) {
      if (!(error instanceof NetironError)) throw error;
      this.diagnostics.push(error.diagnostic);
      return;
    }
    if (this.diagnostics.some(({ code }) => code === "YAML_SYNTAX")) return;
    this.value = new YamlValues(this.source, this.tree).valueOf(this.tree.root, Expectation.of(schema));
  }

  /** The position of the value at `path`, or of its nearest parent if it is missing. */
  locate(path: FieldPath): Position {
    let node = this.tree?.root;
    let offset = startOf(node) ?? 0;
    for (const key of path) {
      const entry = this.entry(node, key);
      if (!entry) break;
      node = entry.value;
      offset = startOf(entry.key) ?? startOf(node) ?? offset;
    }
    return this.source.positionAt(offset);
  }

  /** The keys at `path` in the order written. A JavaScript object would sort the keys that look like numbers. */
  keys(path: FieldPath): string[] {
    return [...(this.tree?.entries(this.nodeAt(path)).keys() ?? [])];
  }

  valueAt(path: FieldPath): unknown {
    return valueAt(this.value, path);
  }

  /** For a value that is null: whether its key has nothing at all after the colon. */
  isBlank(path: FieldPath): boolean {
    const node = this.tree?.follow(this.nodeAt(path));
    return !isScalar(node) || (node.value === null && !node.source);
  }

  nodeAt(path: FieldPath): unknown {
    return path.reduce((parent, key) => this.entry(parent, key)?.value, this.tree?.root);
  }

  private entry(parent: unknown, key: string | number): Entry | undefined {
    const node = this.tree?.follow(parent);
    return isSeq(node) ? { value: node.items[Number(key)] } : this.tree?.entries(node).get(String(key));
  }
}
