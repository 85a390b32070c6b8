import type { Port } from "../../schema/values/ports.js";
import type { AclClause, AclName } from "./acl.js";
import type { Hardware } from "./hardware.js";
import type { QosConfig } from "./qos-config.js";
import type { VlanMembers } from "./vlan-members.js";

/** A line that looks like QoS, and that no feature reads. It is left alone. */
export interface UnreadLine {
  readonly number: number;
  readonly text: string;
  readonly port?: Port;
  /** The object that it is a line of, which is then only partly known. */
  readonly key?: string;
}

/** The rest of a running configuration, as far as QoS depends on it. */
export interface Surroundings {
  readonly vlans: ReadonlySet<number>;
  /** The VLANs inside VPLS and VLL instances, which are not the global ones of the same number. */
  readonly serviceVlans: ReadonlySet<number>;
  readonly vlanMembers: VlanMembers;
  readonly cpuProtectedVlans: ReadonlySet<number>;
  readonly taggedPorts: ReadonlySet<Port>;
  readonly ves: ReadonlySet<number>;
  /** By the instance's name. */
  readonly vplsIds: ReadonlyMap<string, number>;
  readonly vrfs: ReadonlySet<string>;
  /** Each ACL's clauses. The key is what `describeAcl` gives. */
  readonly acls: ReadonlyMap<string, readonly AclClause[]>;
  /** The filtering ACLs of each port that has some. */
  readonly filters: ReadonlyMap<Port, readonly AclName[]>;
  readonly maxFrameBytes?: number;
  readonly unread: readonly UnreadLine[];
}

export interface RouterState {
  readonly hardware: Hardware;
  /** Missing where no configuration is at hand. */
  readonly surroundings?: Surroundings;
  readonly qos: QosConfig;
}

/** A line of this object that cannot be read. */
export function unreadLineOf({ surroundings }: RouterState, key: string): string | undefined {
  return surroundings?.unread.find((line) => line.key === key)?.text;
}
