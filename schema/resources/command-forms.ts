import type { Evidence, Fact } from "../hardware/evidence.js";
import type { Family } from "../hardware/catalogue.js";

/** What a family is not known to have gives a warning, and what it is known to lack an error. */
export type Support = Readonly<Record<Family, "yes" | "unknown" | "no">>;

const BOTH: Support = { chassis: "yes", fixed: "yes" };
const CHASSIS: Support = { chassis: "yes", fixed: "unknown" };
const CHASSIS_ONLY: Support = { chassis: "yes", fixed: "no" };
const FIXED_ONLY: Support = { chassis: "no", fixed: "yes" };

export interface CommandForm extends Fact {
  readonly syntax: string;
  readonly support: Support;
}

function form(syntax: string, support: Support, evidence: Evidence, source: string): CommandForm {
  return { syntax, support, evidence, source };
}

/** Every command that a plan can hold. T is dscp, pcp or exp; METER is `RATE BURST` or `policy-map NAME`. */
export const forms = {
  map: form("T {decode-map | encode-map} NAME", BOTH, "documented", "pp.88-92, 101-102"),
  mapRemoval: form("no T {decode-map | encode-map} NAME", BOTH, "unverified", "recollection"),
  decodeEntry: form("T-value V... to priority P drop-precedence D", BOTH, "documented", "pp.79, 89-92"),
  decodeEntryRemoval: form("no T-value V... to priority P", BOTH, "inferred", "p.89"),
  encodeEntry: form(
    "[no] priority P [drop-precedence D] to T-value V",
    CHASSIS,
    "unverified",
    "pp.100-101 name the operands",
  ),
  mapBinding: form("[no] qos T {decode-policy | encode-policy} NAME", BOTH, "documented", "pp.94-96, 103-107"),
  encodeSwitch: form("qos T encode-policy {on | off}", BOTH, "documented", "pp.79, 110"),

  portPriority: form("[no] priority {P | force} (on a port)", BOTH, "documented", "pp.44, 47, 97"),
  dropPrecedence: form("[no] drop-precedence {D | force}", BOTH, "documented", "pp.46, 76, 97"),
  fieldForce: form("[no] qos {dscp | pcp} force", BOTH, "documented", "pp.43, 74-76"),
  expForce: form("[no] qos exp force", CHASSIS, "inferred", "pp.75-76"),
  useDei: form("[no] qos use-dei", CHASSIS, "documented", "p.108; Switching Guide p.290"),
  decodeCvlanPcp: form("[no] qos decode-cvlan-pcp", CHASSIS, "documented", "p.112"),
  vlanPriority: form("[no] priority P (in a VLAN)", CHASSIS, "documented", "p.98"),
  vlanForce: form("[no] priority force (in a VLAN)", CHASSIS_ONLY, "documented", "pp.44, 98"),
  tosTrust: form("[no] qos-tos trust {cos | dscp | ip-prec}", CHASSIS, "captured", "a VE; p.78"),
  tosMark: form("[no] qos-tos mark {cos | dscp}", CHASSIS, "documented", "p.78"),
  tosTable: form("[no] qos-tos map {cos-dscp | ip-prec-dscp} D0 ... D7", CHASSIS, "unverified", "p.111 names one"),
  tosRewrite: form("[no] qos-tos map dscp-dscp OLD to NEW", CHASSIS, "unverified", "recollection"),
  extendedQosMode: form("[no] extended-qos-mode", FIXED_ONLY, "documented", "p.49"),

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

  strictScheduler: form("qos scheduler strict", BOTH, "documented", "p.55 for CES/CER; MLX/XMR inferred"),
  weightedScheduler: form(
    "qos scheduler {weighted W7 ... W0 | mixed W4 ... W0}",
    CHASSIS,
    "documented",
    "pp.128-129, 158",
  ),
  wrrProfile: form("qos scheduler {WRR0 | WRR1 | WRR2}", FIXED_ONLY, "inferred", "pp.51, 61"),
  mixedProfile: form("qos scheduler {mixed0 | ... | mixed3}", FIXED_ONLY, "unverified", "p.51 counts them"),
  egressWeight: form("[no] qos egress-weight unicast W multicast W", CHASSIS_ONLY, "documented", "p.129"),
  portShaper: form("[no] qos shaper RATE", BOTH, "documented", "pp.58, 130"),
  priorityShaper: form("[no] qos shaper priority P RATE", BOTH, "inferred", "pp.58, 131, 157"),
  bufferPool: form("[no] qos buffer-pool {gold | bronze} PERCENT", CHASSIS_ONLY, "documented", "p.162"),
  poolOfQueue: form(
    "[no] qos queue-type N buffer-pool {gold | bronze}",
    CHASSIS_ONLY,
    "unverified",
    "pp.159-160 have the feature",
  ),
  tmQueues: form("system-init max-tm-queues {4 | 8}", CHASSIS_ONLY, "documented", "pp.148-149"),
  cpuPort: form("[no] cpu-port > [no] shaper KBPS", FIXED_ONLY, "documented", "p.51"),
  qosStatistics: form("[no] enable-qos-statistics", CHASSIS, "captured", "a public configuration; p.150"),
  snmpStatistics: form("[no] snmp-server enable mib np-qos-stat", CHASSIS, "captured", "a public configuration; p.150"),
  voqStatistics: form("statistics > [no] tm-voq-collection", CHASSIS, "documented", "p.149"),

  flowControl: form("[no] qos multicast flow-control", BOTH, "documented", "pp.63, 132"),
  multicastShaper: form(
    "[no] qos multicast shaper {guaranteed | best-effort} rate KBPS",
    BOTH,
    "documented",
    "pp.64, 132",
  ),
  multicastBuffer: form(
    "[no] qos multicast egress-max-buffer port PERCENT PERCENT",
    CHASSIS,
    "unverified",
    "p.134 names an operand",
  ),
  multicastMap: form(
    "[no] policy-map multicast NAME [cir KBPS] [cbs BYTES] [priority P] [queue-type N]",
    BOTH,
    "unverified",
    "pp.66, 135 have the feature",
  ),
  snoopingBinding: form(
    "[no] {ip | ipv6} multicast policy-map NAME ACL (in a VLAN or VPLS)",
    BOTH,
    "documented",
    "pp.68, 137",
  ),
  routingBinding: form(
    "[no] {ip | ipv6} multicast-routing policy-map NAME ACL",
    BOTH,
    "unverified",
    "pp.67, 136 have the feature",
  ),
  multicastTuning: form("[no] qos-multicast KEYWORD OPERAND...", FIXED_ONLY, "unverified", "p.69 names one keyword"),

  wredEnable: form("[no] qos queue-type N wred enable", CHASSIS_ONLY, "documented", "p.121"),
  wredWeight: form("[no] qos queue-type N wred averaging-weight W", CHASSIS_ONLY, "inferred", "p.122; BigIron RX"),
  queueSize: form("[no] qos queue-type N max-queue-size KB", CHASSIS_ONLY, "documented", "pp.122, 164"),
  wredMin: form(
    "[no] qos queue-type N wred drop-precedence D min-avg-queue-size KB",
    CHASSIS_ONLY,
    "documented",
    "p.124",
  ),
  wredMax: form(
    "[no] qos queue-type N wred drop-precedence D max-avg-queue-size KB",
    CHASSIS_ONLY,
    "inferred",
    "p.126; BigIron RX",
  ),
  wredProbability: form(
    "[no] qos queue-type N wred drop-precedence D drop-probability-max P",
    CHASSIS_ONLY,
    "unverified",
    "BigIron RX",
  ),
  wredPacketSize: form(
    "[no] qos queue-type N wred drop-precedence D packet-size-max BYTES",
    CHASSIS_ONLY,
    "unverified",
    "recollection",
  ),

  schedulerPolicy: form("hqos scheduler-policy NAME level level-N", CHASSIS_ONLY, "captured", "an MLXe on 5.8; p.199"),
  queuePolicy: form("hqos queue-policy NAME", CHASSIS_ONLY, "inferred", "p.185"),
  hqosShaper: form("shaper-rate KBPS, shaper-burst-size KB", CHASSIS_ONLY, "captured", "an MLXe on 5.8; p.186"),
  schedulerType: form("scheduler-type {strict | weighted}", CHASSIS_ONLY, "documented", "pp.199, 202"),
  mixedScheduler: form("scheduler-type mixed", CHASSIS_ONLY, "inferred", "pp.206, 210"),
  otherScheduler: form("scheduler-type-other {strict | weighted | mixed}", CHASSIS_ONLY, "unverified", "recollection"),
  flow: form("scheduler-flow NAME scheduler-input N scheduler-policy CHILD", CHASSIS_ONLY, "documented", "pp.184, 199"),
  weightedFlow: form(
    "scheduler-flow NAME scheduler-input N weight W scheduler-policy CHILD",
    CHASSIS_ONLY,
    "unverified",
    "recollection",
  ),
  servicePolicy: form("hqos service-policy output NAME", CHASSIS_ONLY, "documented", "p.203"),
  hqosMatch: form("hqos-map PATH match vlan V [isid I]", CHASSIS_ONLY, "documented", "pp.187, 190"),
  hqosInnerMatch: form("hqos-map PATH match vlan V inner-vlan V", CHASSIS_ONLY, "inferred", "p.177; MPLS Guide p.565"),
  hqosOtherMatch: form("hqos-map PATH match other", CHASSIS_ONLY, "unverified", "recollection"),
  hqosRateOverride: form("hqos-map PATH shaper-rate KBPS", CHASSIS_ONLY, "inferred", "p.187"),
  hqosBurstOverride: form("hqos-map PATH shaper-burst-size KB", CHASSIS_ONLY, "unverified", "recollection"),
  hqosRemoval: form(
    "no, before any HQoS line",
    CHASSIS_ONLY,
    "unverified",
    "p.204 confirms only that a policy can be unbound",
  ),
} as const satisfies Record<string, CommandForm>;
