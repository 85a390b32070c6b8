import type { Position } from "../../schema/diagnostics/diagnostics.js";
import { isWithin, limits } from "../../schema/resources/limits.js";
import type { Direction } from "../../schema/resources/policing.js";

export type AclFamily = "ipv4" | "ipv6" | "layer2";

export interface AclName {
  readonly family: AclFamily;
  /** A number or a name. */
  readonly id: string;
  /** Of an ACL that filters a port. */
  readonly direction?: Direction;
}

/** The addresses whose bits under `mask` are those of `value`. */
export interface AddressRange {
  readonly value: bigint;
  readonly mask: bigint;
}

/** The packets that a clause is for. */
export interface PacketMatch {
  readonly addresses: readonly AddressRange[];
  /** The protocol, the ports and so on, as written. An empty one takes every packet. */
  readonly terms: readonly string[];
}

export const aclActions = [
  "priority",
  "priority-force",
  "drop-precedence",
  "drop-precedence-force",
  "dscp-marking",
] as const;

export interface AclClause {
  readonly line: string;
  readonly position: Position;
  readonly permits: boolean;
  /** What it does to the QoS of a packet that it permits. */
  readonly actions: Readonly<Partial<Record<(typeof aclActions)[number], number>>>;
  /** Missing where the clause's form is not known. */
  readonly match?: PacketMatch;
}

const prefixes: Record<AclFamily, string> = { ipv4: "", ipv6: "IPv6 ", layer2: "Layer 2 " };

/** `ACL 10`, `IPv6 ACL web`. */
export const describeAcl = ({ family, id }: AclName): string => `${prefixes[family]}ACL ${id}`;

export const isNumbered = (id: string): boolean => /^\d+$/.test(id);

/** An ACL that is not said to be for IPv6. Its number tells whether it is for Layer 2. */
export function aclNamed(id: string): AclName {
  if (!isNumbered(id)) return { family: "ipv4", id };
  return { family: isWithin(Number(id), limits.layer2Acl) ? "layer2" : "ipv4", id: String(Number(id)) };
}

/** The keys of a spec that name this ACL. */
export function writeAcl({ family, id }: AclName): { acl?: number | string; ipv6Acl?: string } {
  return family === "ipv6" ? { ipv6Acl: id } : { acl: isNumbered(id) ? Number(id) : id };
}

/** Finds the first of many matches that takes every packet of another, without trying each. */
export class Coverage<Owner> {
  /** By shape: which bits and terms a match cares about. */
  private readonly shapes = new Map<string, { shape: PacketMatch; owners: Map<string, Owner> }>();

  add(match: PacketMatch, owner: Owner): void {
    const id = [...match.addresses.map(({ mask }) => mask), ...match.terms.map(Boolean)].join();
    const entry = this.shapes.get(id) ?? { shape: match, owners: new Map<string, Owner>() };
    this.shapes.set(id, entry);
    const key = project(match, match);
    if (key !== undefined && !entry.owners.has(key)) entry.owners.set(key, owner);
  }

  find(match: PacketMatch): Owner | undefined {
    for (const { shape, owners } of this.shapes.values()) {
      const owner = owners.get(project(match, shape) ?? "");
      if (owner !== undefined) return owner;
    }
    return undefined;
  }
}

/** What `shape` cares about in `match`. Undefined if `match` leaves some of that open. */
function project({ addresses, terms }: PacketMatch, shape: PacketMatch): string | undefined {
  const bits = shape.addresses.map(({ mask }, index) => {
    const range = addresses[index];
    return range && (range.mask & mask) === mask ? range.value & mask : undefined;
  });
  if (bits.includes(undefined)) return undefined;
  return [...bits, ...shape.terms.map((term, index) => term && terms[index])].join("|");
}
