import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLMap } from "yaml";
import { type Diagnostic, type FieldPath, messageOf, type Position } from "./diagnostics.js";
import { didYouMean } from "./suggest.js";

/** Far above real use of anchors, and far below what would exhaust memory. */
const MOST_ALIASES = 100_000;

interface Entry {
  readonly key: unknown;
  readonly value: unknown;
}

/** A parsed YAML file that can tell where each of its values stands. */
export class YamlFile {
  readonly value: unknown;
  readonly diagnostics: Diagnostic[] = [];
  private readonly document: Document;
  private readonly lines = new LineCounter();
  private readonly anchors = new Set<string>();
  private readonly indexes = new WeakMap<YAMLMap, Map<string, Entry>>();

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    // The library's own check for repeated keys is quadratic. `stringKeys` keeps the name 007 from becoming 7.
    const options = { lineCounter: this.lines, merge: true, uniqueKeys: false, prettyErrors: false };
    this.document = parseDocument(text, { ...options, stringKeys: true, logLevel: "error" });
    for (const { code, message, pos } of [...this.document.errors, ...this.document.warnings]) {
      if (code === "MULTIPLE_DOCS") this.refuse("The file holds several documents.", "Give each its own file.", pos[0]);
      else this.refuse(`${message.replace(/: .*/s, "")}.`, "Check the indentation, quotes and brackets here.", pos[0]);
    }
    if (this.diagnostics.length === 0) this.checkKeysAndAliases(this.document.contents);
    if (this.diagnostics.some(({ code }) => code === "YAML_SYNTAX")) return;
    try {
      const value: unknown = this.document.toJS({ maxAliasCount: MOST_ALIASES });
      // Throws on an alias that contains itself, which no later stage could walk.
      if (text.includes("*")) JSON.stringify(value);
      this.value = value;
    } catch (error) {
      this.refuse(`${messageOf(error).replace(/[:\n].*/s, "")}.`, "Check the file's anchors and aliases.", 0);
    }
  }

  /** The position of the value at `path`, or of the nearest thing around it that exists. */
  locate(path: FieldPath): Position {
    let node: unknown = this.document.contents;
    let offset = startOf(node) ?? 0;
    for (const key of path) {
      const entry = this.entry(node, key);
      if (!entry) break;
      node = entry.value;
      offset = startOf(entry.key) ?? startOf(node) ?? offset;
    }
    return this.positionAt(offset);
  }

  /** The keys at `path` in the order written, which an object forgets for keys that look like numbers. */
  keys(path: FieldPath): string[] {
    const node = this.follow(
      path.reduce<unknown>((parent, key) => this.entry(parent, key)?.value, this.document.contents),
    );
    return isMap(node) ? [...this.index(node).keys()] : [];
  }

  private follow(node: unknown): unknown {
    return isAlias(node) ? node.resolve(this.document) : node;
  }

  private entry(parent: unknown, key: string | number): Entry | undefined {
    const node = this.follow(parent);
    if (isSeq(node)) return { key: undefined, value: node.items[Number(key)] };
    return isMap(node) ? this.index(node).get(String(key)) : undefined;
  }

  private index(map: YAMLMap): Map<string, Entry> {
    const known = this.indexes.get(map);
    if (known) return known;
    const index = new Map<string, Entry>();
    this.indexes.set(map, index);
    for (const pair of map.items) {
      if (!isMergeKey(pair.key)) index.set(keyText(pair.key), pair);
      else for (const [key, entry] of this.merged(pair.value)) if (!index.has(key)) index.set(key, entry);
    }
    return index;
  }

  private merged(source: unknown): [string, Entry][] {
    const node = this.follow(source);
    if (isSeq(node)) return node.items.flatMap((item) => this.merged(item));
    return isMap(node) ? [...this.index(node)] : [];
  }

  private checkKeysAndAliases(node: unknown): void {
    if (isAlias(node) && !this.anchors.has(node.source)) {
      const hint = didYouMean(node.source, this.anchors) ?? "An anchor must come before its aliases, in the same file.";
      this.refuse(`There is no anchor &${node.source}.`, hint, startOf(node) ?? 0);
    } else if (isNode(node) && !isAlias(node) && node.anchor) this.anchors.add(node.anchor);
    if (isSeq(node)) for (const item of node.items) this.checkKeysAndAliases(item);
    if (!isMap(node)) return;
    const firstOffsets = new Map<string, number>();
    for (const { key, value } of node.items) {
      const [name, offset] = [keyText(key), startOf(key) ?? 0];
      const first = firstOffsets.get(name);
      if (first === undefined || isMergeKey(key)) firstOffsets.set(name, offset);
      else {
        const message = `The key ${JSON.stringify(name)} is also on line ${this.lines.linePos(first).line}.`;
        this.refuse(message, "Remove or rename one of them.", offset, "DUPLICATE_KEY");
      }
      this.checkKeysAndAliases(value);
    }
  }

  private positionAt(offset: number): Position {
    const { line, col } = this.lines.linePos(offset);
    const excerpt = this.text.slice(this.lines.lineStarts[line - 1], this.lines.lineStarts[line]).trimEnd();
    return { file: this.file, line, column: col, excerpt };
  }

  private refuse(message: string, hint: string, offset: number, code = "YAML_SYNTAX"): void {
    this.diagnostics.push({ severity: "error", code, message, hint, position: this.positionAt(offset) });
  }
}

function startOf(node: unknown): number | undefined {
  return isNode(node) ? node.range?.[0] : undefined;
}

function isMergeKey(key: unknown): boolean {
  return isScalar(key) && key.type === "PLAIN" && key.source === "<<";
}

function keyText(key: unknown): string {
  return String(isScalar(key) ? key.value : key);
}
