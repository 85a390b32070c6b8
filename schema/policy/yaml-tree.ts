import { type Alias, isAlias, isMap, isNode, isScalar, isSeq, type Node, type Pair, type YAMLMap } from "yaml";
import { quote } from "../diagnostics/diagnostics.js";
import { inputLimits } from "../validation/input-limits.js";
import { didYouMean } from "../diagnostics/suggest.js";
import { startOf, type YamlSource } from "./yaml-source.js";

/** How large a node is with its aliases written out. */
interface Extent {
  readonly values: number;
  readonly levels: number;
}

const SCALAR: Extent = { values: 1, levels: 0 };

/** Each "did you mean" searches all anchors, so only the first errors get one. */
const MOST_SUGGESTIONS = 20;

export function isMergeKey(key: unknown): boolean {
  return isScalar(key) && key.type === "PLAIN" && key.source === "<<";
}

export function keyText(key: unknown): string {
  return String(isScalar(key) ? key.value : key);
}

/** In braces, YAML reads `rate: 1,5G` as `rate: 1` and a key `5G`. Once rejoined, the error is about the rate. */
function rejoinCommas(map: YAMLMap): void {
  let number: unknown;
  map.items = map.items.filter(({ key, value }) => {
    const isRest = value === null && isScalar(key) && /^\d/.test(keyText(key));
    const range = isScalar(number) && typeof number.value === "number" ? number.range : undefined;
    if (!isRest || !isScalar(number) || !range || startOf(key) !== range[1] + 1) {
      number = value;
      return true;
    }
    number.value = number.source = `${number.source ?? ""},${keyText(key)}`;
    return false;
  });
}

/**
 * Resolves aliases and merge keys in one pass, and measures what they would expand to without expanding it. The
 * library searches the document for each alias, and converts a merged map anew for each use.
 */
export class YamlTree {
  private readonly anchors = new Map<string, Node>();
  private readonly targets = new Map<Alias, Node>();
  private readonly indexes = new Map<YAMLMap, Map<string, Pair>>();
  /** A collection is entered here only once it has been read to its end. */
  private readonly extents = new Map<unknown, Extent>();
  private mergedKeys = 0;

  constructor(
    private readonly source: YamlSource,
    readonly root: unknown,
  ) {
    this.read(root);
  }

  follow(node: unknown): unknown {
    return isAlias(node) ? this.targets.get(node) : node;
  }

  /** The nodes that an alias repeats. */
  get repeated(): ReadonlySet<Node> {
    return new Set(this.targets.values());
  }

  /** A map's own and merged entries, in the order written. */
  entries(node: unknown): ReadonlyMap<string, Pair> {
    const map = this.follow(node);
    return (isMap(map) ? this.indexes.get(map) : undefined) ?? new Map<string, Pair>();
  }

  private read(node: unknown): void {
    if (isAlias(node)) return this.readAlias(node);
    if (isNode(node) && node.anchor) this.anchors.set(node.anchor, node);
    if (isMap(node)) this.readMap(node);
    else if (isSeq(node)) {
      for (const item of node.items) this.read(item);
      this.measure(node, node.items);
    }
  }

  private readAlias(alias: Alias): void {
    const target = this.anchors.get(alias.source);
    if (!target) {
      const canSuggest = this.source.diagnostics.length < MOST_SUGGESTIONS;
      const suggestion = canSuggest ? didYouMean(alias.source, this.anchors.keys()) : undefined;
      const hint = suggestion ?? "An anchor must come before its aliases, in the same file.";
      // The name is not repeated: it may be a password that starts with a star.
      this.source.refuse("This alias has no anchor.", hint, startOf(alias));
    } else if (isScalar(target) || this.extents.has(target)) this.targets.set(alias, target);
    else {
      const message = `The alias *${alias.source} stands inside its own anchor, so it would never end.`;
      this.source.refuse(message, "Move the anchor to the part that is to be repeated.", startOf(alias));
    }
  }

  private readMap(map: YAMLMap): void {
    if (map.flow) rejoinCommas(map);
    const index = new Map<string, Pair>();
    const ownKeys = new Map<string, unknown>();
    for (const pair of map.items) {
      this.read(pair.key);
      this.read(pair.value);
      if (isMergeKey(pair.key)) {
        this.merge(pair, index);
        continue;
      }
      const name = keyText(pair.key);
      if (ownKeys.has(name)) {
        const message = `The key ${quote(name)} is also on line ${this.source.lineAt(startOf(ownKeys.get(name)) ?? 0)}.`;
        this.source.report("error", "DUPLICATE_KEY", message, "Remove or rename one of them.", startOf(pair.key));
      } else ownKeys.set(name, pair.key);
      index.set(name, pair);
    }
    this.indexes.set(map, index);
    this.measure(
      map,
      [...index.values()].map(({ value }) => value),
    );
  }

  private merge({ key, value }: Pair, index: Map<string, Pair>): void {
    const merged = this.follow(value);
    for (const item of isSeq(merged) ? merged.items : [value]) {
      const map = this.follow(item);
      // An alias that leads nowhere has been reported.
      if (map !== undefined && !isMap(map)) {
        return this.source.refuse("Only keys and values can be merged.", "Write <<: *anchor.", startOf(key));
      }
      const entries = this.entries(map);
      this.mergedKeys += Math.max(1, entries.size);
      this.source.checkLimit(inputLimits.mergedKeys, this.mergedKeys, startOf(key));
      for (const [name, pair] of entries) if (!index.has(name)) index.set(name, pair);
    }
  }

  private measure(node: Node, children: readonly unknown[]): void {
    let [values, levels] = [1, 1];
    for (const child of children) {
      const extent = this.extents.get(this.follow(child)) ?? SCALAR;
      values += extent.values;
      levels = Math.max(levels, extent.levels + 1);
    }
    this.source.checkLimit(inputLimits.expandedValues, values, startOf(node));
    this.source.checkLimit(inputLimits.nesting, levels, startOf(node));
    this.extents.set(node, { values, levels });
  }
}
