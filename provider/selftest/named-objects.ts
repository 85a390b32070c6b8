import { NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import { namePattern } from "../../schema/values/names.js";
import { type AclFamily, aclNamed, describeAcl, isNumbered } from "../model/acl.js";
import type { Surroundings } from "../model/router.js";

/** Objects of the router's own that the user lends to the probes. None is ever created or removed. */
export interface NamedObjects {
  readonly vlan?: number;
  readonly ve?: number;
  readonly vrf?: string;
  readonly vpls?: string;
  readonly acl?: number;
  readonly namedAcl?: string;
  readonly ipv6Acl?: string;
  readonly layer2Acl?: number;
}

interface Sort {
  readonly flag: string;
  readonly what: string;
  exists(id: string, surroundings: Surroundings): boolean;
}

const hasAcl = (family: AclFamily, id: string, { acls }: Surroundings): boolean =>
  (family === "ipv6" || aclNamed(id).family === family) && acls.has(describeAcl({ family, id }));

export const sorts: Record<keyof NamedObjects, Sort> = {
  vlan: { flag: "--vlan", what: "VLAN", exists: (id, { vlans }) => vlans.has(Number(id)) },
  ve: { flag: "--ve", what: "VE", exists: (id, { ves }) => ves.has(Number(id)) },
  vrf: { flag: "--vrf", what: "VRF", exists: (id, { vrfs }) => vrfs.has(id) },
  vpls: { flag: "--vpls", what: "VPLS instance", exists: (id, { vplsIds }) => vplsIds.has(id) },
  acl: { flag: "--acl", what: "numbered IPv4 ACL", exists: (id, found) => hasAcl("ipv4", id, found) },
  namedAcl: {
    flag: "--named-acl",
    what: "named IPv4 ACL",
    exists: (id, found) => !isNumbered(id) && hasAcl("ipv4", id, found),
  },
  ipv6Acl: { flag: "--ipv6-acl", what: "IPv6 ACL", exists: (id, found) => hasAcl("ipv6", id, found) },
  layer2Acl: { flag: "--layer2-acl", what: "Layer 2 ACL", exists: (id, found) => hasAcl("layer2", id, found) },
};

export function listNamed(named: NamedObjects): (Sort & { readonly id: string })[] {
  return (Object.keys(sorts) as (keyof NamedObjects)[]).flatMap((key) =>
    named[key] === undefined ? [] : { ...sorts[key], id: String(named[key]) },
  );
}

export function requireNamedObjects(named: NamedObjects, surroundings: Surroundings | undefined): void {
  for (const sort of listNamed(named)) {
    const { flag, what, id } = sort;
    if (!new RegExp(namePattern).test(id)) {
      const hint = "Choose one whose name has only letters, digits and _ . : + / @ -.";
      throw new NetironError("INVALID_NAME", `${flag} ${quote(id)} cannot be typed as one word.`, hint);
    }
    if (!surroundings || !sort.exists(id, surroundings)) {
      const hint = `Name one that it has, or leave ${flag} out. The self-test creates none.`;
      throw new NetironError("UNKNOWN_SCOPE", `The router has no ${what} ${id}.`, hint);
    }
  }
}
