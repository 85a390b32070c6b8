// A three-way merge. `base` and `theirs` are what an importer writes for an entry's objects before and after the change.
// What differs between those two is carried over to `ours`, which is the entry as the user wrote it.
import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../../../schema/resources/declaration.js";
import type { Hardware } from "../../model/hardware.js";
import { dscpNamed, writtenLike } from "./figures.js";
import { expand, listsPlaces, relist } from "./places.js";
import type { Spec } from "./trial.js";

type List = readonly unknown[];

const asList = (value: unknown): List => (Array.isArray(value) ? value : []);
const asSpec = (value: unknown): Spec => (isRecord(value) ? value : {});

/** `ef`, `46` and `"46"` are one value. */
const plainValue = (word: unknown): string => String(dscpNamed(word) ?? word);

/** What tells the items of a list apart: a class of traffic where they have one, and otherwise all that they say. */
function identityOf(item: Spec): string {
  const { priority, dropPrecedence } = item;
  if ((priority ?? dropPrecedence) !== undefined) return JSON.stringify([priority, dropPrecedence]);
  return Object.entries(item).map(String).sort().join();
}

const resultOf = ({ match, ...result }: Spec): string =>
  Object.entries(result)
    .map(([key, value]) => `${key} ${plainValue(value)}`)
    .sort()
    .join();

export class SpecMerger {
  constructor(private readonly hardware: Hardware) {}

  records(ours: Spec, base: Spec, theirs: Spec, key = ""): Spec {
    // Only the order of a tree's children means something.
    const isReordered = key === "children" && !isDeepStrictEqual(Object.keys(base), Object.keys(theirs));
    const keys = new Set((isReordered ? [theirs, ours] : [ours, theirs]).flatMap((spec) => Object.keys(spec)));
    const merged = [...keys].map((name) => [name, this.value(ours[name], base[name], theirs[name], name)] as const);
    return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
  }

  private value(ours: unknown, base: unknown, theirs: unknown, key: string): unknown {
    if (isDeepStrictEqual(base, theirs)) return ours;
    if (Array.isArray(ours) && Array.isArray(theirs ?? base)) {
      const list = this.list(ours, asList(base), asList(theirs), key);
      return list.length > 0 || theirs !== undefined ? list : undefined;
    }
    if (isRecord(theirs) && (ours ?? base) !== undefined) return this.records(asSpec(ours), asSpec(base), theirs, key);
    return theirs === undefined ? undefined : writtenLike(ours, theirs);
  }

  private list(ours: List, base: List, theirs: List, key: string): List {
    if (listsPlaces(key)) return this.places(ours, base, theirs, key);
    const [sample] = [...theirs, ...base];
    if (!isRecord(sample)) return this.words(ours, base, theirs);
    const [mine, before, after] = [ours.map(asSpec), base.map(asSpec), theirs.map(asSpec)];
    return "match" in sample ? this.matches(mine, before, after) : this.items(mine, before, after);
  }

  private places(ours: List, base: List, theirs: List, key: string): List {
    const idsIn = (list: List): Set<string> => new Set(list.flatMap((word) => expand(word, this.hardware)));
    const [before, after] = [idsIn(base), idsIn(theirs)];
    const kept = [...idsIn(ours)].filter((id) => after.has(id) || !before.has(id));
    const added = [...after].filter((id) => !before.has(id));
    return relist(key, ours, new Set([...kept, ...added]), this.hardware);
  }

  /** A table by position if its length stays, and otherwise a set. */
  private words(ours: List, base: List, theirs: List): List {
    const isTable =
      ours.length === theirs.length &&
      (base.length === 0 || isDeepStrictEqual(ours.map(plainValue), base.map(plainValue)));
    const has = (list: List, word: unknown): boolean => list.map(plainValue).includes(plainValue(word));
    if (!isTable) return [...ours.filter((word) => has(theirs, word)), ...theirs.filter((word) => !has(ours, word))];
    return theirs.map((word, index) => (has([ours[index]], word) ? ours[index] : writtenLike(ours[index], word)));
  }

  private items(ours: readonly Spec[], base: readonly Spec[], theirs: readonly Spec[]): List {
    const find = (list: readonly Spec[], item: Spec): Spec | undefined =>
      list.find((each) => identityOf(each) === identityOf(item));
    const kept = ours.flatMap((item) => {
      const [before, after] = [find(base, item), find(theirs, item)];
      if (after) return this.records(item, before ?? {}, after);
      return before ? [] : item;
    });
    return [...kept, ...theirs.filter((item) => !find(ours, item) && !isDeepStrictEqual(find(base, item), item))];
  }

  /** Entries that each give one result to several code points. Only the code points whose result has changed move. */
  private matches(ours: readonly Spec[], base: readonly Spec[], theirs: readonly Spec[]): List {
    const byPoint = (entries: readonly Spec[]): Map<string, Spec> =>
      new Map(entries.flatMap((entry) => asList(entry.match).map((point) => [plainValue(point), entry])));
    const [before, after] = [byPoint(base), byPoint(theirs)];
    const resultAt = (results: Map<string, Spec>, point: unknown): string =>
      resultOf(results.get(plainValue(point)) ?? {});
    const hasChanged = (point: unknown): boolean => resultAt(before, point) !== resultAt(after, point);

    const entries = ours.flatMap((entry): Spec[] => {
      const points = asList(entry.match);
      const next = after.get(plainValue(points[0]));
      if (next && points.every((point) => hasChanged(point) && resultAt(after, point) === resultOf(next)))
        return [this.records(entry, entry, { ...next, match: points })];
      const match = points.filter((point) => !hasChanged(point));
      return match.length > 0 ? [{ ...entry, match }] : [];
    });
    const placed = byPoint(entries);
    const words = ours.flatMap(({ match }) => asList(match));
    const asWritten = (point: unknown): unknown =>
      words.find((word) => plainValue(word) === plainValue(point)) ??
      writtenLike(words.find((word) => dscpNamed(word) !== undefined) ?? words[0], point);
    for (const entry of theirs) {
      const points = asList(entry.match).filter((point) => hasChanged(point) && !placed.has(plainValue(point)));
      if (points.length === 0) continue;
      const alike = entries.find((each) => resultOf(each) === resultOf(entry));
      const joined = { ...(alike ?? entry), match: [...asList(alike?.match), ...points.map(asWritten)] };
      entries[alike ? entries.indexOf(alike) : entries.length] = joined;
    }
    return entries;
  }
}
