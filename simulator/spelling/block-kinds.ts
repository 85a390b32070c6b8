import { mapKinds } from "../commands/maps/tables.js";
import type { Scope } from "../shell/modes.js";

/** The kinds of block that a spelling can apply in, each with the names of its modes. */
export const blockKinds = {
  global: ["global"],
  port: ["port"],
  ve: ["virtual-interface"],
  vlan: ["vlan"],
  vpls: ["vpls"],
  vrf: ["vrf"],
  "qos-mapping": ["qos-mapping"],
  "qos-map": mapKinds.map(({ field, direction }) => `qos-mapping-${field}-${direction}`),
  "policy-map": ["policy-map"],
  "rl-vlan-group": ["rl-vlan-group"],
  "qos-policy": ["qos-policy"],
  statistics: ["statistics"],
  "cpu-port": ["cpu-port"],
  "hqos-policy": ["hqos-scheduler-policy", "hqos-queue-policy"],
} as const satisfies Record<string, readonly string[]>;

export type BlockKind = keyof typeof blockKinds;

/** By the mode that a header stands in: its pattern, and the name and subject of the mode that it opens. */
const headers: Readonly<Record<string, readonly (readonly [pattern: RegExp, name: string, subject: string])[]>> = {
  global: [
    [/^interface ethernet (\S+)$/, "port", "$1"],
    [/^interface (ve \d+)$/, "virtual-interface", "$1"],
    [/^(vlan|rl-vlan-group) (\d+).*$/, "$1", "$2"],
    [/^(vrf|policy-map) (\S+)$/, "$1", "$2"],
    [/^(qos-mapping|qos-policy|statistics|cpu-port)$/, "$1", ""],
    [/^hqos (scheduler|queue)-policy (\S+).*$/, "hqos-$1-policy", "$2"],
    [/^router mpls$/, "mpls", ""],
  ],
  mpls: [[/^vpls (\S+).*$/, "vpls", "$1"]],
  "qos-mapping": [[/^(\w+) (decode|encode)-map (\S+)$/, "qos-mapping-$1-$2", "$3"]],
};

/** The block that a line in the usual spelling opens. Undefined if it opens none that spellings can apply in. */
export function blockOpenedBy(text: string, within: Scope): Scope | undefined {
  const header = headers[within.name]?.find(([pattern]) => pattern.test(text));
  return header && { name: text.replace(header[0], header[1]), subject: text.replace(header[0], header[2]) };
}
