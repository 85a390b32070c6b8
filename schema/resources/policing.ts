import type {
  Acl,
  CodePoint,
  DropPrecedence,
  Name,
  Ports,
  Priority,
  Rate,
  ResourceSpec,
  Size,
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

/** The numbers of a policer: a rate and a burst, or a policy map. */
export interface MeterSpec {
  /** The average rate. MLX and XMR round it down to a multiple of 8,144 bit/s. */
  rate?: Rate;
  /** The largest burst. Required with `rate`. */
  burst?: Size;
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
  /** The burst of each rate that has none of its own. */
  burst?: Size;
  /** Numbers that rows refer to by name. In YAML the table also has those of its device, and its own come first. */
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
  cbs?: Size;
  /** The excess rate. */
  eir?: Rate;
  /** The excess burst. Required with `eir`. */
  ebs?: Size;
  /** What is written to traffic above `cir` and within `eir`. */
  excess?: ExcessActions;
}

export interface ExcessActions {
  /** With `dscp`, it must equal bits 2 and 1 of that value. */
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

/** Makes ports drop what the ACLs of their policers deny. Otherwise it is forwarded, and not policed. */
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
  burst?: Size;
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

/** What the policers of an MLX or XMR can match, and so how many a port holds. */
export interface PolicingModeSpec extends ResourceSpec {
  /** With false, no policer can match a queue, and a port holds 3,960 VLAN or ACL policers in place of 990. */
  priorityBased: boolean;
}
