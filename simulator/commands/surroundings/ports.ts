import { upTo } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { invalidInput, refuse } from "../../errors.js";
import { comparePorts, splitPort, type Port } from "../../inventory.js";
import type { ConfigContext } from "../../shell/feature.js";

export const PORT_LIST = "(ethernet <port:port> [to <last:port>]) ...";

export function requirePort(config: Configuration, id: string): Port {
  const port = config.inventory.findPort(id);
  if (!port) throw invalidInput(id);
  return port;
}

/** The ports of a typed PORT_LIST. */
export function typedPorts({ config, args }: ConfigContext): string[] {
  const ports: string[] = [];
  for (const [name, id] of args.captures) {
    if (name !== "port" && name !== "last") continue;
    requirePort(config, id);
    const first = (name === "last" ? ports.pop() : undefined) ?? id;
    const range = expand(first, id);
    if (range.length === 0) refuse(`${first} to ${id} is not an ascending range within one slot`);
    ports.push(...range);
  }
  return ports;
}

/** The ports that configuration lines list, however they spell `ethernet`. */
export function listedPorts(lines: readonly string[]): string[] {
  const ranges = lines.join(" ").matchAll(/(\d{1,3}\/\d{1,3})(?: to (\d{1,3}\/\d{1,3}))?/g);
  return [...ranges].flatMap(([, first = "", last = first]) => expand(first, last));
}

export function formatPorts(keyword: string, ports: readonly string[]): string {
  const present = new Set(ports);
  const hasNeighbour = (id: string, offset: number): boolean => {
    const [slot, index] = splitPort(id);
    return present.has(`${slot}/${index + offset}`);
  };
  return [...present]
    .sort(comparePorts)
    .flatMap((id) => {
      if (!hasNeighbour(id, -1)) return [`${keyword} ${id}`];
      return hasNeighbour(id, 1) ? [] : [`to ${id}`];
    })
    .join(" ");
}

function expand(first: string, last: string): string[] {
  const [slot, from] = splitPort(first);
  const [lastSlot, to] = splitPort(last);
  return slot === lastSlot ? upTo(to - from + 1).map((offset) => `${slot}/${from + offset}`) : [];
}
