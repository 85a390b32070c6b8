import {
  type Area,
  BOTH,
  CHASSIS,
  CHASSIS_ONLY,
  figure,
  FIXED_ONLY,
  form,
  header,
  joined,
  limit,
  under,
} from "./area.js";
import type {
  Acl,
  Burst,
  CodePoint,
  DropPrecedence,
  Name,
  Ports,
  Priority,
  Rate,
  ResourceSpec,
  Vlan,
  Vlans,
} from "../values/value-types.js";

export type Direction = "input" | "output";
export type PolicerQueue = "q0" | "q1" | "q2" | "q3";

/** Polices a port, or one priority queue, VLAN, VLAN group or ACL on it. */
export interface RateLimitSpec extends ResourceSpec, MeterSpec {
  /** The port. A range gets one policer on each of its ports. */
  port: Ports;
  /** Whether arriving or leaving traffic is policed. */
  direction: Direction;
  /** Polices one queue only. `q0` is taken to hold priorities 0 and 1, up to `q3` with 6 and 7. */
  priority?: PolicerQueue;
  /** Polices one VLAN only. */
  vlan?: Vlan;
  /**
   * Polices the VLANs of this group together. Inbound only.
   * @limit vlanGroup
   */
  vlanGroup?: number;
  /**
   * Polices what this ACL permits: an IPv4 ACL by name or number (1 to 199), or inbound a Layer 2 ACL (400 to 1399). A
   * port's ACL policers apply in the order of their declaration.
   */
  acl?: Acl;
  /** Polices what this IPv6 ACL permits. */
  ipv6Acl?: Name;
  /** Limits an inbound ACL policer to the interfaces of this VRF. */
  vrf?: Name;
}

/** What a policer allows. Give either `rate` and `burst`, or `policyMap`. */
export interface MeterSpec {
  /** The average rate. MLX and XMR round it down to a multiple of 8,144 bit/s. */
  rate?: Rate;
  /** The largest burst. Required with `rate`. */
  burst?: Burst;
  /** The policy map to take the numbers from, in place of `rate` and `burst`. */
  policyMap?: Name;
}

/** A policer for each of many VLANs on a port, with one line for each. */
export interface RateLimitTableSpec extends ResourceSpec {
  /** The port. A range gets the whole table on each of its ports. */
  port: Ports;
  /** Whether arriving or leaving traffic is policed. */
  direction: Direction;
  /** The rows, by VLAN. */
  vlans: Record<string, RateLimitRow>;
  /** The burst for rows that give a rate without one. */
  burst?: Burst;
  /**
   * Named rates and bursts for the rows to use. In YAML, rows can also use the device's `rateProfiles`. If both have a
   * name, the table's wins.
   */
  rateProfiles?: Record<string, MeterSpec>;
}

/** The name of a rate profile, a rate with its unit, or these keys. */
export type RateLimitRow = string | MeterSpec;

/** Two token buckets, and the marks for traffic that overflows the first. Policers refer to it by name. */
export interface PolicyMapSpec extends ResourceSpec {
  /** The map's name on the router. Defaults to the resource's name. */
  name?: Name;
  /** The committed rate. Without it the map is empty. */
  cir?: Rate;
  /** The committed burst. Required with `cir`. */
  cbs?: Burst;
  /** The excess rate. */
  eir?: Rate;
  /** The excess burst. Required with `eir`. */
  ebs?: Burst;
  /** How to re-mark traffic that is above `cir` and within `eir`. */
  excess?: ExcessActions;
}

export interface ExcessActions {
  /** The drop precedence to give. If you also set `dscp`, it must equal bits 2 and 1 of that DSCP. */
  dropPrecedence?: DropPrecedence;
  /** The DSCP to write. */
  dscp?: CodePoint;
  /** The internal priority to give. */
  priority?: Priority;
  /**
   * The PCP to write. Documented for CES and CER only.
   * @limit pcp
   */
  pcp?: number;
  /**
   * The EXP to write. Documented for CES and CER only.
   * @limit exp
   */
  exp?: number;
}

/** VLANs that share one policer on a port. Policers refer to it by its number. */
export interface VlanGroupSpec extends ResourceSpec {
  /**
   * The group's number on the router.
   * @limit vlanGroup
   */
  group: number;
  /** The members. */
  vlans: Vlans[];
}

/**
 * Makes ports drop what the ACLs of their policers deny. Without this resource, denied traffic is forwarded and not
 * policed.
 */
export interface StrictAclSpec extends ResourceSpec {
  /**
   * The ports.
   * @minItems 1
   */
  ports: Ports[];
}

export type BumTraffic = "broadcast" | "unknown-unicast" | "multicast";

/** Polices arriving broadcast, unknown unicast and multicast traffic: on a CES or CER, or on an MLX from release 5.8. */
export interface BumRateLimitSpec extends ResourceSpec {
  /**
   * The ports. Each gets a policer of its own.
   * @minItems 1
   */
  ports: Ports[];
  /**
   * The kinds of traffic that share the rate. Defaults to all three.
   * @minItems 1
   */
  traffic?: BumTraffic[];
  /** The average rate. It is rounded down to the port's step. */
  rate: Rate;
  /** The largest burst. Required on an MLX or XMR; a CES or CER has none. */
  burst?: Burst;
  /** On a CES or CER, takes the port down when the policer drops. It stays down until someone enables it. */
  shutdown?: boolean;
}

/** Polices the ARP packets that go to the CPU, on each packet processor separately. */
export interface ArpRateLimitSpec extends ResourceSpec {
  /** The policy map to take the numbers from. */
  policyMap: Name;
}

/** Polices the packets of one priority that sFlow, logging or MAC learning copy to the CPU. */
export interface CpuCopyRateLimitSpec extends ResourceSpec {
  /** The priority. */
  priority: Priority;
  /** The rate. */
  rate: Rate;
}

/** Sets whether the policers of an MLX or XMR can match a queue. This also decides how many policers a port holds. */
export interface PolicingModeSpec extends ResourceSpec {
  /** With false, no policer can match a queue, and a port holds 3,960 VLAN or ACL policers in place of 990. */
  priorityBased: boolean;
}

const policers = (start: string): string[] => [`${start} | {rate} {burst}`, `${start} | policy-map {map}`];

export const policing = {
  resources: {
    policingMode: {
      type: "PolicingMode",
      isSingle: true,
      description: "Whether policers can match a queue.",
      sdk: {
        summary: "Trades policers for a queue against four times as many VLAN and ACL policers.",
        example: `new netiron.PolicingMode("mode", { device, priorityBased: false });`,
      },
    },
    policyMaps: {
      type: "PolicyMap",
      description: "Policy maps, by name.",
      sdk: {
        summary: "Committed and excess rates that any number of policers can share.",
        example: `const gold = new netiron.PolicyMap("gold", { device, cir: "100Mbps", cbs: "1MB", eir: "50Mbps", ebs: "512KB" });`,
        output: {
          key: "name",
          type: "string",
          description:
            "The map's name on the router. It is known in a preview, and whatever uses it waits for the map.",
        },
      },
    },
    vlanGroups: {
      type: "VlanGroup",
      description: "VLAN groups, by label.",
      sdk: {
        summary: "VLANs that share one policer on a port.",
        example: `const group = new netiron.VlanGroup("acme", { device, group: 10, vlans: [100, "200-210"] });`,
        output: {
          key: "group",
          type: "number",
          description: "The group's number. It is known in a preview, and whatever uses it waits for the group.",
        },
      },
    },
    rateLimitTables: {
      type: "RateLimitTable",
      description: "Tables of VLAN policers, by label.",
      sdk: {
        summary: "Polices many VLANs of a port, as one resource. A row takes a policy map by its `name`.",
        example: [
          `const rateProfiles = { gold: { rate: "100Mbps", burst: "1MB" } };`,
          `new netiron.RateLimitTable("customers", {`,
          `  device, port: "1/1", direction: "input", rateProfiles,`,
          `  vlans: { 100: "gold", 101: { rate: "20Mbps", burst: "256KB" }, 102: { policyMap: silver.name } },`,
          `});`,
        ],
      },
    },
    rateLimits: {
      type: "RateLimit",
      description: "Policers, by label.",
      sdk: "hand-written",
    },
    strictAcls: {
      type: "StrictAcl",
      description: "Ports that drop what their policers' ACLs deny, by label.",
      sdk: {
        summary: "Makes ports drop what the ACLs of their policers deny.",
        example: `new netiron.StrictAcl("edge", { device, ports: ["1/1-1/4"] });`,
      },
    },
    bumRateLimits: {
      type: "BumRateLimit",
      description: "BUM policers, by label.",
      sdk: {
        summary: "Polices broadcast, unknown unicast and multicast traffic.",
        example: `new netiron.BumRateLimit("storm", { device, ports: ["1/1-1/4"], rate: "5120kbps", shutdown: true });`,
      },
    },
    arpRateLimit: {
      type: "ArpRateLimit",
      isSingle: true,
      description: "The ARP policer.",
      sdk: "hand-written",
    },
    cpuCopyRateLimits: {
      type: "CpuCopyRateLimit",
      description: "Policers of packets copied to the CPU, by label.",
      sdk: {
        summary: "Polices the packets of one priority that are copied to the CPU.",
        example: `new netiron.CpuCopyRateLimit("sflow", { device, priority: 0, rate: "10Mbps" });`,
      },
    },
  },

  forms: {
    policyMap: form("[no] policy-map NAME", BOTH, "captured", "an MLXe on 5.8; p.4"),
    singleBucket: form("cir RATE cbs BYTES", BOTH, "captured", "an MLXe on 5.8"),
    twoBuckets: form("[no] cir RATE cbs BYTES eir RATE ebs BYTES [excess-... N]...", BOTH, "documented", "pp.4-5, 31"),
    policer: form("[no] rate-limit DIR METER", BOTH, "inferred", "pp.6, 20; public tools"),
    matchingPolicer: form(
      "[no] rate-limit DIR {priority Q | vlan-id V} METER",
      CHASSIS,
      "inferred",
      "pp.21-22; public tools",
    ),
    vlanPriorityPolicer: form("[no] rate-limit DIR priority Q vlan-id V METER", CHASSIS, "unverified", "recollection"),
    aclPolicer: form("[no] rate-limit input access-group N METER", BOTH, "inferred", "pp.7, 24"),
    chassisAclPolicer: form("[no] rate-limit DIR access-group N [priority Q] METER", CHASSIS, "inferred", "pp.16, 24"),
    layer2Policer: form("[no] rate-limit input access-group L2-N METER", CHASSIS, "inferred", "p.38"),
    namedAclPolicer: form(
      "[no] rate-limit DIR access-group name ipv4 ACL [priority Q] METER",
      CHASSIS,
      "unverified",
      "by analogy with p.33",
    ),
    ipv6Policer: form("[no] rate-limit DIR access-group name ipv6 ACL [priority Q] METER", CHASSIS, "inferred", "p.33"),
    vrfPolicer: form("[no] rate-limit input vrf VRF access-group ...", CHASSIS, "unverified", "p.32 has the feature"),
    strictAcl: form("[no] rate-limit strict-acl", BOTH, "unverified", "pp.8, 33 have the feature"),
    vlanGroup: form("[no] rl-vlan-group N > [no] vlan V [to V]", CHASSIS, "unverified", "p.23 has the feature"),
    groupPolicer: form("[no] rate-limit input group N METER", CHASSIS, "inferred", "p.23"),
    groupPriorityPolicer: form("[no] rate-limit input group N priority Q METER", CHASSIS, "unverified", "recollection"),
    fixedBum: form(
      "[no] rate-limit input [broadcast] [unknown-unicast] [multicast] RATE [shutdown]",
      FIXED_ONLY,
      "documented",
      "p.11",
    ),
    chassisBum: form(
      "[no] rate-limit input [broadcast] [unknown-unicast] [multicast] RATE BURST",
      CHASSIS_ONLY,
      "captured",
      "an MLXe on 5.8; not on 5.6, p.15",
    ),
    arpPolicer: form("[no] ip rate-limit arp policy-map NAME", CHASSIS, "documented", "p.38"),
    cpuCopyPolicer: form("[no] rl-cpu-copy P RATE", CHASSIS, "unverified", "p.26 has the feature"),
    priorityPolicing: form(
      "qos-policy > [no] rate-limit internal-priority-based",
      CHASSIS,
      "unverified",
      "p.25 has the feature",
    ),
  },

  lines: [
    header("top", "policy-map {name}", "policy-map"),
    ...under(
      "policy-map",
      "cir | {cir} cbs {cbs}",
      "cir | {cir} cbs {cbs} eir {eir} ebs {ebs} [excess-dp {dp}] [excess-dscp {dscp}] [excess-priority {priority}] [excess-pcp {pcp}] [excess-exp {exp}]",
    ),
    header("top", "rl-vlan-group {group}", "rl-vlan-group"),
    ...under("rl-vlan-group", "vlan {vlan} | [to {last}]"),
    joined("rl-vlan-group", "vlan {vlan} | {more}", "vlan {vlan}"),
    ...under(
      "port",
      ...policers("rate-limit {direction} [priority q{queue}] [vlan-id {vlan}]"),
      ...policers("rate-limit {direction} access-group {acl} [priority q{queue}]"),
      ...policers("rate-limit {direction} access-group name {family} {acl} [priority q{queue}]"),
      ...policers("rate-limit input vrf {vrf} access-group {acl} [priority q{queue}]"),
      ...policers("rate-limit input vrf {vrf} access-group name {family} {acl} [priority q{queue}]"),
      ...policers("rate-limit input group {group} [priority q{queue}]"),
      "rate-limit input broadcast [unknown-unicast] [multicast] | {rate} [{burst}] [shutdown]",
      "rate-limit input unknown-unicast [multicast] | {rate} [{burst}] [shutdown]",
      "rate-limit input multicast | {rate} [{burst}] [shutdown]",
      "rate-limit strict-acl",
    ),
    ...under("top", "ip rate-limit arp | policy-map {map}", "rl-cpu-copy {priority} | {rate}"),
    header("top", "qos-policy", "qos-policy"),
    ...under("qos-policy", "rate-limit internal-priority-based"),
  ],

  limits: {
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
    policersOfAKind: limit(
      "number of VLAN policers, or of ACL policers, on a port",
      [0, 990],
      "documented",
      "pp.15-16",
    ),
    policersWithoutPriority: limit(
      "number of such policers without priority policing",
      [0, 3960],
      "documented",
      "p.15",
    ),
    fixedMeters: limit("number of CES/CER policers in one direction", [0, 2048], "inferred", "Security Guide p.158"),
  },

  figures: {
    policerStep: figure(
      "MLX/XMR policer rates round down to a multiple of (bit/s)",
      8144,
      "inferred",
      "captured rates",
    ),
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
  },
} as const satisfies Area;
