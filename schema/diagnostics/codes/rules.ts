// The codes for what the rules find in the QoS that a router would have.
import type { Explanations } from "./explanation.js";

export const hardwareCodes = {
  CAPACITY_EXCEEDED: {
    meaning: "A port, a scheduler or the router would have more objects than it can hold.",
    cure: "Move some policers to another port or router, or spread the flows of a scheduler over more groups.",
    canBeSilenced: true,
  },
  HARDWARE_MISMATCH: {
    meaning:
      "The platform, firmware or other hardware that you stated is not what the router or its configuration has.",
    cure: "Check that this is the right router. If it is, correct what the device or `--platform` states.",
  },
  LAG_SECONDARY_PORT: {
    meaning: "QoS is set on a secondary port of a LAG.",
    cure: "Use the primary port, or write `lag NAME`. The primary's QoS applies to every member.",
  },
  UNKNOWN_LAG: {
    meaning: "The router has no deployed LAG of that name, or the device states none.",
    cure: "Correct the name, or deploy the LAG first. For work without a router, state it under the device's `lags`.",
    canBeSilenced: true,
  },
  UNKNOWN_MODULE: {
    meaning:
      "A module that the device states is not in netiron's catalogue, so the checks that depend on it are skipped.",
    cure: "Compare the name with the `module` line of the running configuration.",
  },
  UNKNOWN_PLATFORM: {
    meaning: "Nothing says for certain whether the router is an MLX, XMR, CES or CER.",
    cure: "Set `platform` on the device, or pass `--platform`.",
  },
  UNKNOWN_PORT: {
    meaning: "The router has no such port.",
    cure: "Check the slot and the number against `show interfaces brief`.",
    canBeSilenced: true,
  },
  UNKNOWN_SCOPE: {
    meaning: "The router lacks the VLAN, VE, VPLS instance or VRF that a line would go into.",
    cure: "Correct the name, or create it on the router first. netiron never creates one.",
  },
  UNKNOWN_VLAN: {
    meaning: "The router has no such VLAN, so no traffic matches.",
    cure: "Correct the number, or create the VLAN on the router.",
    canBeSilenced: true,
  },
  VLAN_NOT_ON_PORT: {
    meaning: "The router has the VLAN of a policer or an HQoS service, but not on that port, so no traffic matches.",
    cure: "Correct the port or the VLAN, or add the port to the VLAN on the router.",
    canBeSilenced: true,
  },
  UNKNOWN_VRF: {
    meaning: "The router has no such VRF.",
    cure: "Correct the name, or create the VRF on the router.",
    canBeSilenced: true,
  },
  UNSUPPORTED_FIRMWARE: {
    meaning: "The router's release lacks the command, or is not known to have it.",
    cure: "Upgrade the router, or remove the setting. If the device states an older `firmware` than the router runs, or none, state the real one.",
    canBeSilenced: true,
  },
  UNSUPPORTED_MODULE: {
    meaning: "The module lacks the feature, or is not known to have it.",
    cure: "Use a module that has the feature, or remove the setting.",
    canBeSilenced: true,
  },
  UNSUPPORTED_PLATFORM: {
    meaning: "The router's family lacks the feature, or is not known to have it.",
    cure: "Remove the setting from that device. If it is only a warning, try it on a lab router: a command that the router refuses undoes the change.",
    canBeSilenced: true,
  },
} satisfies Explanations;

export const referenceCodes = {
  NO_EFFECT: {
    meaning: "The router takes a setting that does nothing, such as WRED values on a queue where WRED is not enabled.",
    cure: "Add what the setting depends on, which the message names, or remove the setting.",
    canBeSilenced: true,
  },
  OBJECT_IN_USE: {
    meaning:
      "A map, group or policy cannot be removed, because something on the router still refers to it, or a line that netiron does not understand may.",
    cure: "Keep the object declared, or remove what refers to it as well. Remove a line that is not understood by hand, or describe it in a dialect.",
  },
  TWO_OWNERS: {
    meaning:
      "Two entries or resources declare the same object, or two devices have the same address. A `PolicySet` that prunes a router also clashes with any other resource for that router.",
    cure: "Declare each object and each router once. Move other resources into a `PolicySet` that prunes, or turn `prune` off.",
  },
  UNBOUND: {
    meaning: "A decode, encode or multicast map is bound nowhere, so it does nothing.",
    cure: "Bind it, or remove it.",
    canBeSilenced: true,
  },
  UNDEFINED_REFERENCE: {
    meaning: "An entry refers to a map, group or policy that is neither declared nor on the router.",
    cure: "Correct the name, or declare the object. In a Pulumi program, pass the resource instead of its name, so that it is created first.",
    canBeSilenced: true,
  },
  UNUSED: {
    meaning: "Nothing refers to a policy map, VLAN group or HQoS template, on any device that has it.",
    cure: "Refer to it from a policer or a tree, or remove it.",
    canBeSilenced: true,
  },
} satisfies Explanations;

export const policingCodes = {
  ACL_DENY_BYPASS: {
    meaning: "Traffic that a policer's ACL denies is not dropped. It is forwarded without being policed.",
    cure: "To drop it, put the port in a `StrictAcl`.",
    canBeSilenced: true,
  },
  ACL_FILTER_CONFLICT: {
    meaning: "A port has both a filtering ACL and an ACL policer.",
    cure: "Remove the filter from the port, and let a `StrictAcl` drop what the policer's ACL denies.",
    canBeSilenced: true,
  },
  ACL_KINDS_CLASH: {
    meaning: "A port of an MLX or XMR has both Layer 2 and IPv4 ACLs.",
    cure: "Use one kind for all of the port's filters and policers.",
  },
  ACL_SHADOWED: {
    meaning:
      "An earlier ACL policer of the port matches every packet of a later one, so the later one gets no traffic.",
    cure: "Put the policer with the narrower ACL first.",
    canBeSilenced: true,
  },
  ARP_BYPASS: {
    meaning: "ARP requests in a VLAN with `vlan-cpu-protection` escape the ARP policer.",
    cure: "Police them on their ports, with a Layer 2 ACL that matches `etype arp`.",
    canBeSilenced: true,
  },
  BURST_BELOW_FRAME: {
    meaning: "A burst is smaller than one frame of the largest size, so large frames may never pass.",
    cure: "Raise the burst to at least one frame. Several frames are better.",
    canBeSilenced: true,
  },
  BURST_LOWERED: {
    meaning: "The burst is larger than a CES or CER is thought to keep at that rate, so the router would lower it.",
    cure: "Write the burst that the hint gives, or a smaller one.",
    canBeSilenced: true,
  },
  DROP_PRECEDENCE_FOLDED: {
    meaning: "A CES or CER treats drop precedence 2 as 1.",
    cure: "Use 1 or 3.",
    canBeSilenced: true,
  },
  EARLY_SHUTDOWN: {
    meaning:
      "On a CES or CER, a BUM policer with `shutdown` shuts a 10G port down before the traffic reaches its rate.",
    cure: "Set the rate far above the traffic that you expect, or remove `shutdown`.",
    canBeSilenced: true,
  },
  EMPTY_ACL: {
    meaning: "The ACL has no `permit` clause, so it selects no traffic.",
    cure: "Add a `permit` clause on the router. The ACL may need a rebind afterwards.",
    canBeSilenced: true,
  },
  EXCESS_MARKS_DISAGREE: {
    meaning: "A policy map marks excess traffic with a DSCP that carries one drop precedence, and sets another.",
    cure: "Make the two agree, or set only one.",
    canBeSilenced: true,
  },
  POLICERS_OVERLAP: {
    meaning: "Two BUM policers of a port are for the same kind of traffic.",
    cure: "Give each kind one policer. If the other policer is only on the router, prune it, or remove it in an earlier run.",
  },
  PRIORITY_POLICING_OFF: {
    meaning: "A policer matches a queue while priority-based policing is off.",
    cure: "Turn priority-based policing on, or remove the policer's `priority`.",
    canBeSilenced: true,
  },
  RATE_ABOVE_PORT_SPEED: {
    meaning: "A policer or a shaper is faster than its port.",
    cure: "Check the unit. Lower the rate, or remove the policer or shaper.",
    canBeSilenced: true,
  },
  RATE_ROUNDED: {
    meaning: "The router polices and shapes in steps, so it runs at another rate than the one written.",
    cure: "Nothing, if the rate in the message is close enough. Otherwise choose a rate that is on a step.",
    canBeSilenced: true,
  },
  UNKNOWN_ACL: {
    meaning: "The router has no such ACL.",
    cure: "Correct the number or name, or create the ACL on the router first. One that is created later may need a rebind.",
    canBeSilenced: true,
  },
  UNMANAGED_ORDER: {
    meaning:
      "A port has an ACL policer that netiron cannot read. Policers that are added or changed come after it, whatever their order in the policy.",
    cure: "Check the order on the router after the change, or describe the line in a dialect.",
    canBeSilenced: true,
  },
  VLANS_OVERLAP: {
    meaning: "Two policers of a port have a VLAN in common, and the router may refuse the second.",
    cure: "Take the VLAN out of one of the VLAN groups, or remove its own policer.",
    canBeSilenced: true,
  },
  ZERO_POLICER: {
    meaning: "The rate or the burst of a policer or a multicast shaper is zero, so nothing passes.",
    cure: "For no limit, remove the setting. To block traffic, use an ACL.",
    canBeSilenced: true,
  },
} satisfies Explanations;

export const queueingCodes = {
  FOUR_QUEUES: {
    meaning: "A setting is for one of queues 4 to 7, but the traffic managers are set to four queues.",
    cure: "Use queues 0 to 3. Queue 0 then holds priorities 0 and 1, and so on up to queue 3 with 6 and 7.",
    canBeSilenced: true,
  },
  SHAPER_ERRATIC: {
    meaning: "A shaper's rate is in the band in which its module behaves unpredictably.",
    cure: "Measure what the port delivers, or use HQoS or an output policer instead.",
    canBeSilenced: true,
  },
  SHARED_TRAFFIC_MANAGER: {
    meaning: "A multicast shaper or flow control also acts on the other ports of the same traffic manager.",
    cure: "List all ports of the traffic manager in one entry, with one rate.",
    canBeSilenced: true,
  },
  STRICT_UNSHAPED: {
    meaning: "A strict queue has no shaper, so it can starve the weighted queues below it.",
    cure: "Shape the strict queue, or police its traffic where it arrives.",
    canBeSilenced: true,
  },
  THRESHOLD_ABOVE_QUEUE: {
    meaning: "A WRED maximum is larger than its queue, so the queue is full before the maximum is reached.",
    cure: "Raise `maxQueueSize`, or lower `max`.",
    canBeSilenced: true,
  },
  THRESHOLD_OFF_STEP: {
    meaning: "A WRED threshold is not a multiple of the router's step, and the router may round it.",
    cure: "Write the multiple that the hint gives.",
    canBeSilenced: true,
  },
  THRESHOLDS_CROSS: {
    meaning: "A WRED minimum is not below its maximum. One of the two may be the router's default.",
    cure: "Set both `min` and `max`, at least one step apart.",
    canBeSilenced: true,
  },
  UNIT_IN_DOUBT: {
    meaning:
      "It is not known whether a CES or CER takes `qos shaper` in bit/s or kbit/s. netiron sends bit/s, which can never choke the port.",
    cure: "Measure the port once. If it is shaped as you meant, silence the warning.",
    canBeSilenced: true,
  },
} satisfies Explanations;

export const hqosCodes = {
  HQOS_INPUT_TAKEN: {
    meaning: "Two flows of a scheduler have the same input or the same name.",
    cure: "Give each flow its own input and name.",
  },
  HQOS_LEVELS: {
    meaning: "The levels of a tree do not go down from 0 to 3 and then to queues.",
    cure: "Bind the port to a level-0 scheduler, put each child below its parent's level, and give queues only to level 3.",
  },
  HQOS_MATCH_CONFLICT: {
    meaning: "Two services of a port have the same match, or a port has both I-SID and plain VLAN services.",
    cure: "Give each service its own match. Give every service of the port an I-SID, or none.",
  },
  HQOS_MATCH_NOT_ON_SERVICE: {
    meaning: "A match is on a node that is not a service. A service is at level 3, and has queues on inputs 0 to 3.",
    cure: "Move the match to a service.",
  },
  HQOS_MIXED_GROUP: {
    meaning: "A mixed scheduler is above the services, where it is not known which of its inputs are strict.",
    cure: "Use a strict or a weighted scheduler there.",
    canBeSilenced: true,
  },
  HQOS_UNKNOWN_NODE: {
    meaning: "A path leads to no node of the tree.",
    cure: "Write the names of the nodes below the root, joined by dots.",
  },
  HQOS_WEIGHT_ON_STRICT: {
    meaning: "An input has a weight, but its scheduler serves it strictly.",
    cure: "Remove the weight, or use a weighted scheduler.",
  },
} satisfies Explanations;
