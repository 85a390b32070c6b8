import type { Evidence, Fact } from "./evidence.js";

export interface CommandForm extends Fact {
  readonly syntax: string;
}

function form(syntax: string, evidence: Evidence, source: string): CommandForm {
  return { syntax, evidence, source };
}

/** Every command that a plan can hold. T is dscp, pcp or exp; METER is `RATE BURST` or `policy-map NAME`. */
export const forms = {
  map: form("T {decode-map | encode-map} NAME", "documented", "pp.88-92, 101-102"),
  mapRemoval: form("no T {decode-map | encode-map} NAME", "unverified", "recollection"),
  decodeEntry: form("T-value V... to priority P drop-precedence D", "documented", "pp.79, 89-92"),
  decodeEntryRemoval: form("no T-value V... to priority P", "inferred", "p.89"),
  encodeEntry: form("[no] priority P [drop-precedence D] to T-value V", "unverified", "pp.100-101 name the operands"),
  mapBinding: form("[no] qos T {decode-policy | encode-policy} NAME", "documented", "pp.94-96, 103-107"),
  encodeSwitch: form("qos T encode-policy {on | off}", "documented", "pp.79, 110"),

  policyMap: form("[no] policy-map NAME", "captured", "an MLXe on 5.8; p.4"),
  singleBucket: form("cir RATE cbs BYTES", "captured", "an MLXe on 5.8"),
  twoBuckets: form("[no] cir RATE cbs BYTES eir RATE ebs BYTES [excess-... N]...", "documented", "pp.4-5, 31"),
  policer: form("[no] rate-limit DIR [priority Q | vlan-id V] METER", "inferred", "pp.20-22; public tools"),
  vlanPriorityPolicer: form("[no] rate-limit DIR priority Q vlan-id V METER", "unverified", "recollection"),
  aclPolicer: form("[no] rate-limit DIR access-group N [priority Q] METER", "inferred", "pp.7, 24"),

  wredEnable: form("[no] qos queue-type N wred enable", "documented", "p.121"),
  wredWeight: form("[no] qos queue-type N wred averaging-weight W", "inferred", "p.122; BigIron RX"),
  queueSize: form("[no] qos queue-type N max-queue-size KB", "documented", "pp.122, 164"),
  wredMin: form("[no] qos queue-type N wred drop-precedence D min-avg-queue-size KB", "documented", "p.124"),
  wredMax: form("[no] qos queue-type N wred drop-precedence D max-avg-queue-size KB", "inferred", "p.126; BigIron RX"),
  wredProbability: form(
    "[no] qos queue-type N wred drop-precedence D drop-probability-max P",
    "unverified",
    "BigIron RX",
  ),
  wredPacketSize: form(
    "[no] qos queue-type N wred drop-precedence D packet-size-max BYTES",
    "unverified",
    "recollection",
  ),

  schedulerPolicy: form("hqos scheduler-policy NAME level level-N", "captured", "an MLXe on 5.8; p.199"),
  queuePolicy: form("hqos queue-policy NAME", "inferred", "p.185"),
  hqosShaper: form("shaper-rate KBPS, shaper-burst-size KB", "captured", "an MLXe on 5.8; p.186"),
  schedulerType: form("scheduler-type {strict | weighted}", "documented", "pp.199, 202"),
  mixedScheduler: form("scheduler-type mixed", "inferred", "pp.206, 210"),
  otherScheduler: form("scheduler-type-other {strict | weighted | mixed}", "unverified", "recollection"),
  flow: form("scheduler-flow NAME scheduler-input N scheduler-policy CHILD", "documented", "pp.184, 199"),
  weightedFlow: form(
    "scheduler-flow NAME scheduler-input N weight W scheduler-policy CHILD",
    "unverified",
    "recollection",
  ),
  servicePolicy: form("hqos service-policy output NAME", "documented", "p.203"),
  hqosMatch: form("hqos-map PATH match vlan V [isid I]", "documented", "pp.187, 190"),
  hqosInnerMatch: form("hqos-map PATH match vlan V inner-vlan V", "inferred", "p.177; MPLS Guide p.565"),
  hqosOtherMatch: form("hqos-map PATH match other", "unverified", "recollection"),
  hqosRateOverride: form("hqos-map PATH shaper-rate KBPS", "inferred", "p.187"),
  hqosBurstOverride: form("hqos-map PATH shaper-burst-size KB", "unverified", "recollection"),
  hqosRemoval: form("no, before any HQoS line", "unverified", "p.204 confirms only that a policy can be unbound"),
} as const satisfies Record<string, CommandForm>;
