import { addToGroup } from "../../../schema/values/collections.js";

export const isIpAddress = (name: string): boolean => /^\d+(\.\d+){3}$|^[\da-f]*:[\da-f:.]+$/i.test(name);

const withoutDomain = (name: string): string => (isIpAddress(name) ? name : name.replace(/\..*/s, ""));

/** Finds things by names that may differ in case, or have a domain on one side only. Two domains must be equal. */
export class NameIndex<Item> {
  private readonly exact = new Map<string, Item[]>();
  private readonly folded = new Map<string, Item[]>();
  private readonly short = new Map<string, Item[]>();

  add(name: string, item: Item): void {
    addToGroup(this.exact, name, item);
    addToGroup(this.folded, name.toLowerCase(), item);
    addToGroup(this.short, withoutDomain(name.toLowerCase()), item);
  }

  /** All that may be meant. */
  all(name: string): Item[] {
    return [...new Set(this.byLikeness(name).flat())];
  }

  /** Those whose names come closest. */
  closest(name: string): Item[] {
    return [...new Set(this.byLikeness(name).find(({ length }) => length > 0))];
  }

  private byLikeness(name: string): Item[][] {
    const folded = name.toLowerCase();
    const butForDomain = [this.short.get(folded) ?? [], this.folded.get(withoutDomain(folded)) ?? []];
    return [this.exact.get(name) ?? [], this.folded.get(folded) ?? [], butForDomain.flat()];
  }
}
