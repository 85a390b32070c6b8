import { formatBytes, formatKilobytes, formatRate } from "../values/units.js";
import { figure, type Limit, limit, type Unit } from "./area.js";
import { areas } from "./registry.js";

export type { Figure, Limit } from "./area.js";

/** The ranges that several areas share, and then each area's own. */
export const limits = {
  priority: limit("priority", [0, 7], "documented", "p.90"),
  dropPrecedence: limit("drop precedence", [0, 3], "documented", "p.90"),
  dscp: limit("DSCP", [0, 63], "documented", "p.81"),
  pcp: limit("PCP", [0, 7], "documented", "p.80"),
  exp: limit("EXP", [0, 7], "documented", "p.83"),
  vlan: limit("VLAN", [1, 4094], "documented", "MIB Reference p.577"),
  ve: limit("VE number", [1, 65535], "unverified", "a bound of ours; a router has its own"),
  transportPort: limit("TCP or UDP port", [0, 65535], "documented", "RFC 768, RFC 9293"),
  vplsId: limit("VPLS ID", [1, 4294967295], "inferred", "a 32-bit field, RFC 4447"),
  ...areas.maps.limits,
  ...areas.classification.limits,
  ...areas.policing.limits,
  ...areas.queueing.limits,
  ...areas.multicast.limits,
  ...areas.wred.limits,
  ...areas.hqos.limits,
} as const;

export const figures = {
  ...areas.maps.figures,
  ...areas.classification.figures,
  ...areas.policing.figures,
  ...areas.queueing.figures,
  ...areas.multicast.figures,
  ...areas.wred.figures,
  ...areas.hqos.figures,
  guideRelease: figure("Releases before this one may lack commands", "5.6", "unverified", "the guide's own release"),
} as const;

export function isWithin(value: number, { min, max }: Limit): boolean {
  return value >= min && value <= max;
}

const formatters: Record<Unit, (value: number) => string> = {
  "bit/s": formatRate,
  "kbit/s": (kbps) => formatRate(kbps * 1000),
  bytes: formatBytes,
  KB: formatKilobytes,
};

export function formatAmount(value: number, { unit }: Limit): string {
  return unit ? formatters[unit](value) : String(value);
}

export function formatRange(range: Limit): string {
  return `${formatAmount(range.min, range)} to ${formatAmount(range.max, range)}`;
}
