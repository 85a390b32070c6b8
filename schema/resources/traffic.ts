import type { SchedulerWeight } from "./queueing.js";
import type {
  Burst,
  CodePoint,
  DropPrecedence,
  Name,
  Ports,
  Priority,
  Rate,
  Size,
  Vlan,
} from "../values/value-types.js";

export const TRAFFIC_VERSION = 1;

export type TrafficKind = "unicast" | "multicast" | "broadcast" | "unknown-unicast";

/** A packet, or the packets of one flow. A field that you omit is absent from the packet, or not known. */
export interface PacketSpec {
  /** The port that it arrives on. */
  in?: Ports;
  /** The port that it leaves by. */
  out?: Ports;
  /** Its VLAN: the outer tag with `innerVlan`, the B-VLAN with `isid`. */
  vlan?: Vlan;
  /** Its inner tag. */
  innerVlan?: Vlan;
  /**
   * Its PBB I-SID.
   * @limit isid
   */
  isid?: number;
  /** Its DSCP, which makes it an IP packet. */
  dscp?: CodePoint;
  /**
   * Its PCP, which makes it a tagged frame.
   * @limit pcp
   */
  pcp?: number;
  /** The drop-eligible bit of its tag. */
  dei?: boolean;
  /**
   * Its EXP, which makes it an MPLS packet.
   * @limit exp
   */
  exp?: number;
  /** Its internal priority, in place of what the router would decode. */
  priority?: Priority;
  /** Its drop precedence, in place of what the router would decode. */
  dropPrecedence?: DropPrecedence;
  /** The kind of traffic. Defaults to `unicast`. */
  kind?: TrafficKind;
  /** For ACLs: its IP protocol, such as `udp` or `17`. */
  protocol?: string | number;
  /** For ACLs: its IPv4 or IPv6 source address. */
  source?: string;
  /** For ACLs: its IPv4 or IPv6 destination address. */
  destination?: string;
  /**
   * For ACLs: its TCP or UDP source port.
   * @limit transportPort
   */
  sourcePort?: number;
  /**
   * For ACLs: its TCP or UDP destination port.
   * @limit transportPort
   */
  destinationPort?: number;
  /** For Layer 2 ACLs: its source MAC address. */
  sourceMac?: string;
  /** For Layer 2 ACLs: its destination MAC address. */
  destinationMac?: string;
  /** The VRF that it arrives in. */
  vrf?: Name;
  /**
   * The VE that it arrives on.
   * @limit ve
   */
  ve?: number;
}

/** Packets that are offered at a steady average rate. */
export interface FlowSpec extends PacketSpec {
  /** What to call it in the results. */
  name?: string;
  /** The rate that it is offered at. */
  rate: Rate;
  /** The size of its packets. Defaults to 1000B. */
  packetSize?: Size;
  /** How much it sends at once, in a packet-level run. Defaults to one packet. */
  burst?: Burst;
}

/** Facts that an analysis needs and the configuration does not show. */
export interface AssumptionsSpec {
  /** The speed of the egress port, if it differs from the module's speed or the module is not known. */
  portSpeed?: Rate;
  /** The weights of queues 0 to 7 in a CES or CER's scheduler profile. */
  weights?: SchedulerWeight[];
}

/** The file that `--traffic` takes. */
export interface TrafficFile {
  /** The version of this format. */
  version: 1;
  /** The flows, which are all offered at once. */
  flows: FlowSpec[];
}
