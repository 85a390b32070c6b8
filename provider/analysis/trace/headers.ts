import type { Packet } from "../packet.js";
import type { Marks } from "./step.js";

/** An IP packet without an address counts as IPv4. */
export function ipFamilyOf(packet: Packet): "ipv4" | "ipv6" | undefined {
  const { dscp, protocol, source, destination, sourcePort, destinationPort } = packet;
  if ([source, destination].some((address) => address?.includes(":"))) return "ipv6";
  return (dscp ?? protocol ?? source ?? destination ?? sourcePort ?? destinationPort) === undefined
    ? undefined
    : "ipv4";
}

/** The packet's marks. The field of a header that the packet has is 0 unless it is stated. */
export function marksOf(packet: Packet): Marks {
  return {
    dscp: packet.dscp ?? (ipFamilyOf(packet) && 0),
    pcp: packet.pcp ?? (packet.dei ? 0 : undefined),
    exp: packet.exp,
  };
}
