/** The parts of a running configuration, in the order in which they print. */
export const sections = [
  "hardware",
  "lags",
  "vlans",
  "qos-mapping",
  "global-qos",
  "hostname",
  "policy-maps",
  "hqos",
  "interfaces",
  "access-lists",
] as const;

export type Section = (typeof sections)[number];

/** Top-level text that the simulator does not model prints just before one of these, or at the very end. */
export const gaps = ["lags", "hostname", "policy-maps", "access-lists", "end"] as const;

export type Gap = (typeof gaps)[number];

export function gapAfter(section: Section): Gap {
  return gaps.find((gap) => gap !== "end" && sections.indexOf(gap) > sections.indexOf(section)) ?? "end";
}

/** Where a router prints a block that it is known to print late. */
export function earliestGapOf(header: string): Gap {
  if (/^(route-map|lldp|ip ssh) /.test(header)) return "end";
  if (/^(router (bgp|mpls)|ipv6 access-list )/.test(header)) return "access-lists";
  return /^(qos-policy|(ipv6 )?router )/.test(header) ? "policy-maps" : "lags";
}

export function laterOf(a: Gap, b: Gap): Gap {
  return gaps.indexOf(a) > gaps.indexOf(b) ? a : b;
}
