import { isDeepStrictEqual } from "node:util";
import FlatQueue from "flatqueue";
import { addToGroup, groupBy } from "../../../schema/values/collections.js";
import { type QosObject, sequenceOf } from "../../model/object-kind.js";

export type Orders = Map<string, string[]>;

/** The keys of each ordered list. */
export function ordersOf(objects: Iterable<QosObject>): Orders {
  const lists = groupBy(objects, sequenceOf);
  return new Map([...lists].map(([sequence, members]) => [sequence, members.map(({ key }) => key)]));
}

export function within(keys: readonly string[], others: readonly string[] = []): string[] {
  const known = new Set(others);
  return keys.filter((key) => known.has(key));
}

/** Whether the keys that both have are in the same order. */
export const isSameOrder = (left: readonly string[], right: readonly string[] = []): boolean =>
  isDeepStrictEqual(within(left, right), within(right, left));

/** `names`, with each chain in its order and otherwise as they are. Undefined if the chains contradict each other. */
export function arrange(names: readonly string[], chains: readonly (readonly string[])[]): string[] | undefined {
  const followers = new Map<string, string[]>();
  const waitsFor = new Map(names.map((name) => [name, 0]));
  for (const chain of chains) {
    for (const [index, name] of chain.slice(1).entries()) {
      addToGroup(followers, chain[index] ?? "", name);
      waitsFor.set(name, (waitsFor.get(name) ?? 0) + 1);
    }
  }
  const places = new Map(names.map((name, place) => [name, place]));
  const ready = new FlatQueue<string>();
  for (const [name, place] of places) if (waitsFor.get(name) === 0) ready.push(name, place);
  const arranged: string[] = [];
  for (let name = ready.pop(); name !== undefined; name = ready.pop()) {
    arranged.push(name);
    for (const next of followers.get(name) ?? []) {
      waitsFor.set(next, (waitsFor.get(next) ?? 0) - 1);
      if (waitsFor.get(next) === 0) ready.push(next, places.get(next) ?? 0);
    }
  }
  return arranged.length === names.length ? arranged : undefined;
}
