import ipaddr from "ipaddr.js";
import { type AclClause, type AclFamily, type AclName, type AddressRange, describeAcl } from "../../model/acl.js";
import type { RouterState } from "../../model/router.js";
import type { Packet } from "../packet.js";
import { allOf, meetsOptions, meetsProtocol, takePorts, takeVlan, type Verdict } from "./acl-terms.js";
import { ipFamilyOf } from "./headers.js";

export interface AclResult {
  /** False where the ACL is not at hand, is empty, or is for other packets. */
  readonly applies: boolean;
  /** The first clause that surely matches. */
  readonly clause?: AclClause;
  /** Whether an earlier clause, which could not be decided, might permit the packet. A denial is then uncertain. */
  readonly mayPermit: boolean;
  readonly assumptions: readonly string[];
}

function meetsAddress(
  range: AddressRange | undefined,
  address: string | undefined,
  family: AclFamily,
  what: string,
): Verdict {
  if (!range || range.mask === 0n) return true;
  if (address === undefined) return `the packet's ${what}${family === "layer2" ? " MAC" : ""} address`;
  const bytes = family === "layer2" ? [] : ipaddr.parse(address).toByteArray();
  const hex =
    family === "layer2"
      ? address.replace(/[.:-]/g, "")
      : bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("");
  return ((BigInt(`0x${hex}`) ^ range.value) & range.mask) === 0n;
}

function meets({ match }: AclClause, family: AclFamily, packet: Packet): Verdict {
  if (!match) return "the clause's form";
  const [protocol = "", ...terms] = match.terms;
  const [afterSource = [], afterDestination = []] = terms.map((term) => term.split(" ").filter(Boolean));
  const isLayer2 = family === "layer2";
  return allOf([
    meetsProtocol(protocol, packet),
    meetsAddress(match.addresses[0], isLayer2 ? packet.sourceMac : packet.source, family, "source"),
    takePorts(afterSource, packet.sourcePort, "source port"),
    meetsAddress(match.addresses[1], isLayer2 ? packet.destinationMac : packet.destination, family, "destination"),
    isLayer2
      ? takeVlan(afterDestination, packet)
      : takePorts(afterDestination, packet.destinationPort, "destination port"),
    meetsOptions([...afterSource, ...afterDestination], packet),
  ]);
}

const passedOver = (...assumptions: string[]): AclResult => ({ applies: false, mayPermit: false, assumptions });

/** Undefined if the ACL is for packets like this one. */
function otherFamily(acl: AclName, packet: Packet): AclResult | undefined {
  const [family, name] = [ipFamilyOf(packet), describeAcl(acl)];
  if (acl.family === "layer2") return undefined;
  if (packet.exp !== undefined) return passedOver(`The packet has a label, so ${name} is taken not to see it.`);
  if (!family)
    return passedOver(`The packet has no DSCP, protocol or address, so it is taken not to be IP, and passes ${name}.`);
  if (family === acl.family) return undefined;
  const hasAddress = (packet.source ?? packet.destination) !== undefined;
  return hasAddress
    ? passedOver()
    : passedOver(`The packet has no address, so it is taken to be IPv4, and passes ${name}.`);
}

/** A clause that cannot be decided is taken not to match. */
export function matchAcl({ surroundings }: RouterState, acl: AclName, packet: Packet): AclResult {
  const name = describeAcl(acl);
  if (!surroundings)
    return passedOver(`${name} is not at hand, and is taken not to match. Pass --running to have it read.`);
  const clauses = surroundings.acls.get(name) ?? [];
  if (clauses.length === 0) return passedOver(`${name} is missing or empty, and is taken to do nothing.`);
  const other = otherFamily(acl, packet);
  if (other) return other;

  const undecided = new Map<string, AclClause[]>();
  const clause = clauses.find((candidate) => {
    const verdict = meets(candidate, acl.family, packet);
    if (typeof verdict === "string" && !undecided.get(verdict)?.push(candidate)) undecided.set(verdict, [candidate]);
    return verdict === true;
  });
  const assumptions = [...undecided].map(([unknown, [first, ...more]]) => {
    const subject = `"${String(first?.line)}"${more.length > 0 ? ` and ${more.length} more are` : " is"}`;
    return `In ${name}, ${subject} taken not to match, since ${unknown} is not known.`;
  });
  return {
    applies: true,
    clause,
    mayPermit: [...undecided.values()].flat().some(({ permits }) => permits),
    assumptions,
  };
}
