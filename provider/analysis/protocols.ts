export const MOST_PROTOCOL = 255;

// prettier-ignore
export const protocols: ReadonlyMap<string, number> = new Map(Object.entries({
  icmp: 1, igmp: 2, tcp: 6, udp: 17, rsvp: 46, gre: 47, esp: 50, ahp: 51, icmpv6: 58, ospf: 89, pim: 103, vrrp: 112,
  sctp: 132,
}));

export function protocolNumber(protocol: string | number): number | undefined {
  const text = String(protocol).toLowerCase();
  return /^\d+$/.test(text) && Number(text) <= MOST_PROTOCOL ? Number(text) : protocols.get(text);
}
