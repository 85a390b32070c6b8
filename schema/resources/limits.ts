import type { Evidence, Fact } from "../hardware/evidence.js";
import { formatBytes, formatKilobytes, formatRate } from "../values/units.js";

type Unit = "bit/s" | "kbit/s" | "bytes" | "KB";

export interface Limit extends Fact {
  readonly what: string;
  readonly min: number;
  readonly max: number;
  /** The unit of the router's own command. */
  readonly unit?: Unit;
}

function limit(what: string, [min, max, unit]: [number, number, Unit?], evidence: Evidence, source: string): Limit {
  return { what, min, max, unit, evidence, source };
}

export const limits = {
  priority: limit("priority", [0, 7], "documented", "p.90"),
  dropPrecedence: limit("drop precedence", [0, 3], "documented", "p.90"),
  dscp: limit("DSCP", [0, 63], "documented", "p.81"),
  pcp: limit("PCP", [0, 7], "documented", "p.80"),
  exp: limit("EXP", [0, 7], "documented", "p.83"),
  vlan: limit("VLAN", [1, 4094], "documented", "MIB Reference p.577"),
  mapName: limit("length of a decode or encode map's name", [1, 64], "unverified", "by analogy with p.4"),
  ve: limit("VE number", [1, 65535], "unverified", "a bound of ours; a router has its own"),
  transportPort: limit("TCP or UDP port", [0, 65535], "documented", "RFC 768, RFC 9293"),
  vplsId: limit("VPLS ID", [1, 4294967295], "inferred", "a 32-bit field, RFC 4447"),

  ipv4Acl: limit("IPv4 ACL number", [1, 199], "documented", "Security Guide p.99"),
  layer2Acl: limit("Layer 2 ACL number", [400, 1399], "inferred", "Security Guide p.77"),
  vlanGroup: limit("VLAN group number", [0, 65535], "unverified", "a bound of ours; p.23 uses 10"),
  policyMapName: limit("length of a policy map's name", [1, 64], "documented", "p.4"),
  chassisMapName: limit("length of a policy map's name on MLX/XMR", [1, 64], "unverified", "by analogy with p.4"),
  fixedMapRate: limit("CIR on CES/CER", [0, 100e9, "bit/s"], "documented", "p.4"),
  fixedExcessRate: limit("EIR on CES/CER", [0, 100e9, "bit/s"], "unverified", "by analogy with p.4"),
  cpuCopyRate: limit("rate of a copied-CPU policer", [0, 10e9, "bit/s"], "unverified", "a bound of ours"),
  chassisMapRate: limit("CIR or EIR on MLX/XMR", [0, 10e9, "bit/s"], "unverified", "recollection"),
  mapBurst: limit("CBS or EBS", [1250, 1.25e9, "bytes"], "unverified", "recollection"),
  policersOfAKind: limit("number of VLAN policers, or of ACL policers, on a port", [0, 990], "documented", "pp.15-16"),
  policersWithoutPriority: limit("number of such policers without priority policing", [0, 3960], "documented", "p.15"),
  fixedMeters: limit("number of CES/CER policers in one direction", [0, 2048], "inferred", "Security Guide p.158"),

  queueType: limit("queue type", [0, 7], "documented", "p.122"),
  averagingWeight: limit("averaging weight", [1, 13], "documented", "p.122"),
  queueSize: limit("queue size", [0, 65536, "KB"], "documented", "p.164"),
  threshold: limit("WRED threshold", [0, 32768, "KB"], "inferred", "p.126"),
  dropProbability: limit("drop probability in percent", [0, 100], "inferred", "p.125"),
  packetSize: limit("WRED packet size", [16, 32768, "bytes"], "unverified", "recollection"),
  schedulerWeight: limit("scheduler weight", [1, 128], "documented", "p.129 for mixed; weighted inferred"),
  egressWeight: limit("egress weight", [1, 255], "documented", "p.129 for unicast; multicast inferred"),
  goldPool: limit("gold pool's percentage", [0, 100], "inferred", "p.163"),
  bronzePool: limit("bronze pool's percentage", [0, 95], "documented", "p.162"),
  cpuShaper: limit("CPU port's rate", [1, 1e6, "kbit/s"], "documented", "p.51"),
  erraticShaper: limit(
    "band of erratic shapers on 8x10G, 24x10G and 2x100G",
    [8e6, 400e6, "bit/s"],
    "inferred",
    "p.130",
  ),

  multicastBuffer: limit("multicast buffer's percentage", [0, 100], "inferred", "p.134"),
  multicastQueueType: limit("multicast queue type", [0, 3], "inferred", "the four multicast queues of the TM MIB"),

  hqosRate: limit("HQoS shaper rate", [1000, 10e6, "kbit/s"], "documented", "p.186 for queues; schedulers inferred"),
  hqosBurst: limit("HQoS burst", [2, 256, "KB"], "documented", "p.186 for queues; schedulers inferred"),
  hqosWeight: limit("HQoS weight", [1, 64], "documented", "p.206"),
  hqosInput: limit("scheduler input", [0, 7], "inferred", "pp.199, 205"),
  isid: limit("I-SID", [256, 16777214], "documented", "Switching Guide p.262"),
} as const satisfies Record<string, Limit>;

export interface Figure<Value> extends Fact {
  readonly what: string;
  readonly value: Value;
}

function figure<Value>(what: string, value: Value, evidence: Evidence, source: string): Figure<Value> {
  return { what, value, evidence, source };
}

export const figures = {
  policerStep: figure("MLX/XMR policer rates round down to a multiple of (bit/s)", 8144, "inferred", "captured rates"),
  fixedBurstCaps: figure(
    "Largest CES/CER burst (bits) up to 1M, 10M, 100M, 1G and beyond",
    [65_535, 524_280, 4_194_240, 33_553_920, 268_431_230],
    "unverified",
    "p.2 has the rule; the figures are recollection",
  ),
  lineRateCap: figure("A policer may not exceed its port's speed", true, "unverified", "recollection"),
  bumSteps: figure("Step of CES/CER BUM rates (bit/s) on 1G and 10G ports", [51_200, 512_000], "documented", "p.11"),
  chassisBumSince: figure(
    "First release known to have BUM policers on an MLX",
    "5.8",
    "captured",
    "p.15 denies them for 5.6",
  ),
  frameBytes: figure("Largest frame (bytes), without `default-max-frame-size`", 1518, "inferred", "IEEE 802.3"),
  shaperSteps: figure(
    "Increment of MLX/XMR shapers (bit/s) from 0, 10M, 100M and 1G",
    [8_333, 20_833, 208_333, 2_083_333],
    "unverified",
    "the last reproduces the example on p.130",
  ),
  fixedShaperStep: figure("Increment of CES/CER shapers (bit/s)", 1000, "documented", "p.58"),
  defaultAveragingWeight: figure("Default WRED averaging weight", 9, "documented", "p.122; Table 31 says 4"),
  dscpEncodingIsOn: figure<boolean>("DSCP encoding is on by default", false, "unverified", "recollection"),
  thresholdStep: figure("Step of WRED thresholds (KB)", 64, "inferred", "pp.125-126"),
  hqosDefaultBurst: figure("Default HQoS burst (KB)", 10, "documented", "p.186"),
  mapsSince: figure("First release with decode and encode maps", "3.8", "inferred", "p.77"),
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
