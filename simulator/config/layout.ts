/** The parts of a running configuration, in the order in which they print. */
export const sections = [
  "hardware",
  "statistics",
  "lags",
  "multicast-profiles",
  "vlans",
  "qos-mapping",
  "global-qos",
  "vrfs",
  "hostname",
  "policy-maps",
  "hqos",
  "interfaces",
  "mpls",
  "access-lists",
] as const;

export type Section = (typeof sections)[number];

/** The places where unmodelled top-level text can print: just before one of these sections, or at the very end. */
export const gaps = ["lags", "vrfs", "hostname", "policy-maps", "mpls", "access-lists", "end"] as const;

export type Gap = (typeof gaps)[number];

export function gapAfter(section: Section): Gap {
  return gaps.find((gap) => gap !== "end" && sections.indexOf(gap) > sections.indexOf(section)) ?? "end";
}

/** The earliest place for an unmodelled block. A router is known to print some, such as route maps, late. */
export function earliestGapOf(header: string): Gap {
  if (/^(route-map|lldp|ip ssh) /.test(header)) return "end";
  if (/^router bgp\b/.test(header)) return "mpls";
  return /^(qos-policy|(ipv6 )?router )/.test(header) ? "policy-maps" : "lags";
}

export function laterOf(a: Gap, b: Gap): Gap {
  return gaps.indexOf(a) > gaps.indexOf(b) ? a : b;
}
