import { isDeepStrictEqual } from "node:util";
import { isAlias, isCollection, isMap, isNode, isPair, isScalar, isSeq, type YAMLMap, type YAMLSeq } from "yaml";
import { align, gapsBetween } from "./alignment.js";
import type { Span, Splice } from "./splice-bytes.js";
import type { YamlFile } from "./yaml-file.js";
import { commentLinesIn, ItemSplicer, lineStartAt, type Slot } from "./yaml-items.js";
import {
  entriesOf,
  inBraces,
  type Layout,
  layoutOf,
  printFlow,
  printFlowPairs,
  printItem,
  printPair,
  type Style,
} from "./yaml-print.js";
import { startOf } from "./yaml-source.js";
import { isMergeKey, keyText } from "./yaml-tree.js";

type Entries = ReadonlyMap<string, unknown>;

/** As its neighbour is written. */
const styleOf = (node: unknown): Style => (isMap(node) ? (node.flow ? "flow" : "block") : undefined);

/** In any order of keys. */
function isSame(left: unknown, right: unknown): boolean {
  const [ours, theirs] = [entriesOf(left), entriesOf(right)];
  if (left === right || !ours || !theirs) return isDeepStrictEqual(left, right);
  return ours.size === theirs.size && [...ours].every(([key, value]) => isSame(value, theirs.get(key)));
}

function likeness(left: unknown, right: unknown): number {
  const others = entriesOf(right);
  return [...(entriesOf(left) ?? [])].filter(([key, value]) => isSame(value, others?.get(key))).length;
}

/** For each wanted item of a list, the index of the item that it is, or is an edit of. */
function originsOf(old: readonly unknown[], wanted: readonly unknown[]): Map<number, number> {
  const texts = (items: readonly unknown[]): string[] => items.map((item) => JSON.stringify(item));
  const origins = new Map(align(texts(old), texts(wanted)).map(([from, to]) => [to, from]));
  for (const { from, fromEnd, to, toEnd } of gapsBetween(texts(old), texts(wanted))) {
    let [source, target] = [from, to];
    for (; source < fromEnd && target < toEnd; source++, target++) {
      const fit = (down: number, across: number): number => likeness(old[source + down], wanted[target + across]);
      while (fromEnd - source > toEnd - target && fit(1, 0) > fit(0, 0)) source++;
      while (toEnd - target > fromEnd - source && fit(0, 1) > fit(0, 0)) target++;
      origins.set(target, source);
    }
  }
  return origins;
}

/** Finds the smallest splices that make a file's text say another value. */
class Splicer {
  readonly splices: Splice[] = [];
  private readonly text: string;
  private readonly layout: Layout;

  constructor(private readonly file: YamlFile) {
    this.text = file.source.text;
    this.layout = layoutOf(this.text);
  }

  /** `key` is the node of the value's key, if it has one. */
  change(node: unknown, old: unknown, wanted: unknown, key?: unknown): void {
    if (old === wanted) return;
    const [from, to] = [entriesOf(old), entriesOf(wanted)];
    if (isMap(node) && node.items.length > 0 && from && to?.size) {
      const order = wanted instanceof Map ? (this.file.tree?.entries(node) ?? from) : from;
      return this.changeMap(node, from, to, [...order.keys()]);
    }
    if (isSame(old, wanted)) return;
    if (isSeq(node) && Array.isArray(old) && Array.isArray(wanted) && old.length > 0 && wanted.length > 0)
      return this.changeList(node, old, wanted);
    if (isAlias(node) && from && to && [...from.keys()].every((name) => to.has(name))) {
      const own = [...to].filter(([name, value]) => !isSame(value, from.get(name)));
      return this.replace(node, inBraces([`<<: *${node.source}`, ...printFlowPairs(own, this.layout)], this.layout));
    }
    this.replace(node, this.inQuotesOf(node, wanted) ?? printFlow(wanted, this.layout), key);
  }

  private changeMap(map: YAMLMap, old: Entries, wanted: Entries, oldOrder: readonly string[]): void {
    const own = new Map(map.items.flatMap(({ key }, index) => (isMergeKey(key) ? [] : [[keyText(key), index]])));
    const allMerges = map.items.flatMap(({ key }, index) => (isMergeKey(key) ? index : []));
    const inherited = allMerges.flatMap((index) => this.keysMergedBy(map.items[index]?.value));
    // YAML cannot take a merged key away, so the keys that remain are then written out.
    const merges = inherited.every((name) => wanted.has(name)) ? allMerges : [];
    const isInherited = (name: string): boolean => merges.length > 0 && old.has(name);

    const earlier = this.splices.length;
    const kept = [...merges];
    const added: { place: number; slot: Slot }[] = [];
    let previous = merges.at(-1) ?? -1;
    for (const [name, value] of wanted) {
      const index = own.get(name);
      if (index !== undefined) {
        this.change(map.items[index]?.value, old.get(name), value, map.items[index]?.key);
        kept.push((previous = index));
      } else if (!isInherited(name) || !isSame(old.get(name), value)) {
        const lines = map.flow
          ? printFlowPairs([[name, value]], this.layout)
          : printPair(name, value, this.layout, this.styleBeside(map, previous, value, old));
        // A new key follows the one that it follows in `wanted`. One that overrides a merged key goes last.
        added.push({ place: (isInherited(name) ? map.items.length : previous) + 0.5, slot: { lines } });
      }
    }

    // Text is moved as it is, so a move waits for a pass in which nothing else changes here.
    if (this.splices.length > earlier || added.length > 0 || kept.length < map.items.length) {
      const placed = [...kept.map((index) => ({ place: index, slot: { stays: index } })), ...added];
      const slots = placed.sort((left, right) => left.place - right.place).map(({ slot }) => slot);
      return this.spliceItems(map, slots);
    }
    if (!isDeepStrictEqual(kept, [...merges, ...oldOrder.flatMap((name) => own.get(name) ?? [])]))
      this.reorder(map, kept);
  }

  private reorder(map: YAMLMap, order: readonly number[]): void {
    const staying = new Set(align([...map.items.keys()].map(String), order.map(String)).map(([index]) => index));
    const slots = order.map((index) => (staying.has(index) ? { stays: index } : { moves: index }));
    this.spliceItems(map, slots);
  }

  /** A neighbour sets the style only if it is of the same sort, as two entries of a section are. */
  private styleBeside(map: YAMLMap, index: number, value: unknown, old: Entries): Style {
    const neighbour = map.items[Math.max(index, 0)];
    const keys = entriesOf(old.get(keyText(neighbour?.key)));
    const isAlike = [...(entriesOf(value)?.keys() ?? [])].some((key) => keys?.has(key));
    return isAlike ? styleOf(neighbour?.value) : undefined;
  }

  private keysMergedBy(value: unknown): string[] {
    const merged = this.file.tree?.follow(value);
    const maps = isSeq(merged) ? merged.items : [value];
    return maps.flatMap((map) => [...(this.file.tree?.entries(map).keys() ?? [])]);
  }

  private changeList(list: YAMLSeq, old: readonly unknown[], wanted: readonly unknown[]): void {
    const origins = originsOf(old, wanted);
    const slots = wanted.map((item, index): Slot => {
      const origin = origins.get(index);
      if (origin !== undefined) {
        this.change(list.items[origin], old[origin], item);
        return { stays: origin };
      }
      if (!list.flow) return { lines: printItem(item, this.layout, styleOf(list.items[0])) };
      return { lines: [this.inQuotesOf(list.items[0], item) ?? printFlow(item, this.layout)] };
    });
    this.spliceItems(list, slots);
  }

  private spliceItems(collection: YAMLMap | YAMLSeq, slots: readonly Slot[]): void {
    const items = collection.items.map((item) => {
      const span = this.spanOf(item);
      return isSeq(collection) && !collection.flow ? { ...span, start: this.dashBefore(span.start) } : span;
    });
    for (const splice of new ItemSplicer(this.text, items, collection.flow === true).splicesFor(slots))
      this.splices.push(splice);
  }

  private dashBefore(offset: number): number {
    for (let end = offset; end > 0; end = lineStartAt(this.text, end) - 1) {
      const start = lineStartAt(this.text, end);
      const margin = /^ *(?=-(\s|$))/.exec(this.text.slice(start, end));
      if (margin) return start + margin[0].length;
    }
    return offset;
  }

  /** With its anchor, and without the comments and line ends that follow. */
  private spanOf(item: unknown): Span {
    if (isPair(item)) return { start: this.spanOf(item.key).start, end: this.spanOf(item.value ?? item.key).end };
    const [start = 0, end = 0] = (isNode(item) && item.range) || [];
    const isBlock = isCollection(item) && !item.flow;
    return {
      start: isNode(item) && !isAlias(item) && item.anchor ? this.text.lastIndexOf(`&${item.anchor}`, start) : start,
      end: isBlock ? this.spanOf(item.items.at(-1)).end : start + this.text.slice(start, end).trimEnd().length,
    };
  }

  private inQuotesOf(node: unknown, value: unknown): string | undefined {
    if (!isScalar(node) || (typeof value !== "string" && typeof value !== "number")) return undefined;
    if (node.type === "QUOTE_DOUBLE") return JSON.stringify(String(value));
    return node.type === "QUOTE_SINGLE" ? `'${String(value).replaceAll("'", "''")}'` : undefined;
  }

  private replace(node: unknown, text: string, key?: unknown): void {
    const [start, { end }] = [startOf(node) ?? 0, this.spanOf(node)];
    const keyEnd = this.spanOf(key).end;
    const isBelowKey = key !== undefined && /^ *:\s*\n\s*$/.test(this.text.slice(keyEnd, start));
    // A list may stand at the margin of its key, and no other value may.
    const margin = isSeq(node) && !node.flow ? this.layout.indent : "";
    const comments = margin || (isMap(node) && !node.flow) ? commentLinesIn(this.text, { start, end }) : [];
    const pieces = [isBelowKey ? `: ${text}` : margin + text, ...comments];
    this.splices.push({ start: isBelowKey ? keyEnd : start, end, pieces });
  }
}

/**
 * `wanted` is the file's whole value. Its parts that are the very objects of the file's value are not looked into. A new
 * order of keys may take a second pass.
 */
export function splicesTowards(file: YamlFile, wanted: unknown): Splice[] {
  const splicer = new Splicer(file);
  splicer.change(file.tree?.root, file.value, wanted);
  return splicer.splices;
}
