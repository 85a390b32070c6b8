import { NetironError, quote } from "../../schema/diagnostics.js";
import type { Packet } from "../packet.js";
import type { Marks } from "./step.js";

const MOST_PROTOCOL = 255;

// prettier-ignore
const protocols = new Map(Object.entries({
  icmp: 1, igmp: 2, tcp: 6, udp: 17, rsvp: 46, gre: 47, esp: 50, ahp: 51, icmpv6: 58, ospf: 89, pim: 103, vrrp: 112,
  sctp: 132,
}));

export function protocolNumber(protocol: string | number): number | undefined {
  const text = String(protocol).toLowerCase();
  return /^\d+$/.test(text) && Number(text) <= MOST_PROTOCOL ? Number(text) : protocols.get(text);
}

/** Refuses a packet that no ACL could be asked about. */
export function checkHeaders({ protocol, source, destination }: Packet): void {
  if (protocol !== undefined && protocolNumber(protocol) === undefined) {
    const message = `The protocol is ${quote(protocol)}, but must be 0 to ${MOST_PROTOCOL} or a name.`;
    throw new NetironError("INVALID_VALUE", message, `The names are ${[...protocols.keys()].join(", ")}.`);
  }
  if (source && destination && source.includes(":") !== destination.includes(":")) {
    const message = `The source is ${source} and the destination ${destination}, but a packet is IPv4 or IPv6.`;
    throw new NetironError("INVALID_VALUE", message, "Give two addresses of one kind.");
  }
}

/** An IP packet without an address counts as IPv4. */
export function ipFamilyOf(packet: Packet): "ipv4" | "ipv6" | undefined {
  const { dscp, protocol, source, destination, sourcePort, destinationPort } = packet;
  if ([source, destination].some((address) => address?.includes(":"))) return "ipv6";
  return (dscp ?? protocol ?? source ?? destination ?? sourcePort ?? destinationPort) === undefined
    ? undefined
    : "ipv4";
}

/** A header that is there has its field, which is 0 unless it is stated. */
export function marksOf(packet: Packet): Marks {
  return {
    dscp: packet.dscp ?? (ipFamilyOf(packet) && 0),
    pcp: packet.pcp ?? (packet.dei ? 0 : undefined),
    exp: packet.exp,
  };
}
