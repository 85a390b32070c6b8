export const WILDCARD = "*";

const KEY = /\["((?:\\"|[^"])*)"\]|\[([^\]]*)\]|([^.[]+)/g;

/** The keys of a path in Pulumi's notation, such as `children["a.b"].ports[0]`. */
export function keysOfPath(path: string): string[] {
  return [...path.matchAll(KEY)].map(
    ([, quoted, index, name]) => quoted?.replaceAll('\\"', '"') ?? index ?? name ?? "",
  );
}
