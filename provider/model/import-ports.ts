import { collapsePorts, type Port } from "../../schema/values/ports.js";
import { groupBy } from "../../schema/values/collections.js";
import type { Imported } from "./feature.js";
import type { Hardware } from "./hardware.js";
import { portOf } from "./scope.js";
import type { Setting } from "./setting.js";

/** Ranges for neighbours, and a LAG's name for its primary port. */
export function writePorts(ports: readonly Port[], { lags }: Hardware): string[] {
  const named = lags.filter(({ primary }) => ports.includes(primary));
  const plain = ports.filter((port) => !named.some(({ primary }) => primary === port));
  return [...collapsePorts(plain), ...named.map(({ name }) => `lag ${name}`)];
}

export function portsOf(settings: readonly Setting[]): Port[] {
  return [...new Set(settings.flatMap(({ scope }) => portOf(scope) ?? []))];
}

/** The places that have equal keys, together. */
export function groupAlike<Place, Keys>(entries: readonly (readonly [Place, Keys])[]): [Place[], Keys][] {
  return [...groupBy(entries, ([, keys]) => JSON.stringify(keys))].map(([keys, group]) => [
    group.map(([place]) => place),
    JSON.parse(keys) as Keys,
  ]);
}

/** One declaration for all the ports that are set alike. */
export function importByPort<Keys>(
  entries: readonly (readonly [Port | undefined, Keys])[],
  hardware: Hardware,
  label: (keys: Keys) => string,
): Imported<Keys & { ports: string[] }>[] {
  return groupAlike(entries).map(([ports, keys]) => ({
    name: label(keys),
    spec: {
      ports: writePorts(
        ports.filter((port) => port !== undefined),
        hardware,
      ),
      ...keys,
    },
  }));
}
