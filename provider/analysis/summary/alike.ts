import { groupBy } from "../../../schema/values/collections.js";
import type { Port } from "../../../schema/values/ports.js";

export type OnPorts<Content> = Content & { readonly ports: readonly Port[] };

/** Ports with the same content share one entry. The entries are in the order of their first ports. */
export function mergeAlike<Content extends object>(
  entries: readonly (readonly [Port, Content])[],
  identityOf: (content: Content) => unknown = (content) => content,
): OnPorts<Content>[] {
  const groups = groupBy(entries, ([, content]) => JSON.stringify(identityOf(content)));
  return [...groups.values()].flatMap((group) =>
    group.slice(0, 1).map(([, content]) => ({ ...content, ports: group.map(([port]) => port) })),
  );
}
