// Written by `npm run generate` from the areas in schema/resources. Edit those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import type { DecodeMapSpec, EncodePolicySpec } from "../../schema/resources/maps.js";
import type {
  ExtendedQosModeSpec,
  PortClassificationSpec,
  TosMapsSpec,
  TosPolicySpec,
  VlanPrioritySpec,
} from "../../schema/resources/classification.js";
import type {
  BumRateLimitSpec,
  CpuCopyRateLimitSpec,
  PolicingModeSpec,
  PolicyMapSpec,
  RateLimitTableSpec,
  StrictAclSpec,
  VlanGroupSpec,
} from "../../schema/resources/policing.js";
import type {
  BufferPoolsSpec,
  CpuPortSpec,
  EgressWeightSpec,
  PortSchedulerSpec,
  PortShaperSpec,
  QosStatisticsSpec,
  TmQueuesSpec,
} from "../../schema/resources/queueing.js";
import type {
  MulticastBufferSpec,
  MulticastPolicyMapSpec,
  MulticastShaperSpec,
  MulticastTuningSpec,
} from "../../schema/resources/multicast.js";
import type { WredProfileSpec } from "../../schema/resources/wred.js";
import type { HqosPolicySpec, HqosTemplateSpec } from "../../schema/resources/hqos.js";
import type { Inputs } from "../inputs.js";
import { appliedArgument, inputsOf, type ResourceArgs, RouterResource } from "../router-resource.js";

export interface DecodeMapArgs extends ResourceArgs, Inputs<DecodeMapSpec> {}

/**
 * Turns the DSCP, PCP or EXP of arriving packets into a priority and a drop precedence.
 *
 * @example
 * new netiron.DecodeMap("voice-in", {
 *   device, field: "dscp", ports: ["1/1"], entries: [{ match: ["ef", 40], priority: 7, dropPrecedence: 0 }],
 * });
 */
export class DecodeMap extends RouterResource {
  constructor(name: string, args: DecodeMapArgs, opts?: pulumi.CustomResourceOptions) {
    super("DecodeMap", name, inputsOf("DecodeMap", name, args), opts);
  }
}

export interface EncodePolicyArgs extends ResourceArgs, Inputs<EncodePolicySpec> {}

/**
 * Writes the DSCP, PCP or EXP of leaving packets, and switches that on or off for each port.
 *
 * @example
 * new netiron.EncodePolicy("core-out", { device, field: "pcp", ports: ["1/2"], entries: [{ priority: 7, value: 6 }] });
 */
export class EncodePolicy extends RouterResource {
  constructor(name: string, args: EncodePolicyArgs, opts?: pulumi.CustomResourceOptions) {
    super("EncodePolicy", name, inputsOf("EncodePolicy", name, args), opts);
  }
}

export interface PortClassificationArgs extends ResourceArgs, Inputs<PortClassificationSpec> {}

/**
 * Sets and forces the priority and drop precedence of what arrives at ports.
 *
 * @example
 * new netiron.PortClassification("untrusted", { device, ports: ["1/1"], priority: 1, forcePriority: true });
 */
export class PortClassification extends RouterResource {
  constructor(name: string, args: PortClassificationArgs, opts?: pulumi.CustomResourceOptions) {
    super("PortClassification", name, inputsOf("PortClassification", name, args), opts);
  }
}

export interface VlanPriorityArgs extends ResourceArgs, Inputs<VlanPrioritySpec> {}

/**
 * Sets and forces the priority of VLANs that exist on the router.
 *
 * @example
 * new netiron.VlanPriority("voice", { device, vlans: [100], priority: 5 });
 */
export class VlanPriority extends RouterResource {
  constructor(name: string, args: VlanPriorityArgs, opts?: pulumi.CustomResourceOptions) {
    super("VlanPriority", name, inputsOf("VlanPriority", name, args), opts);
  }
}

export interface TosPolicyArgs extends ResourceArgs, Inputs<TosPolicySpec> {}

/**
 * The older `qos-tos` trust and mark, on ports and virtual interfaces.
 *
 * @example
 * new netiron.TosPolicy("voip", { device, ves: [100], trust: "ip-prec", mark: "dscp" });
 */
export class TosPolicy extends RouterResource {
  constructor(name: string, args: TosPolicyArgs, opts?: pulumi.CustomResourceOptions) {
    super("TosPolicy", name, inputsOf("TosPolicy", name, args), opts);
  }
}

export interface TosMapsArgs extends ResourceArgs, Inputs<TosMapsSpec> {}

/**
 * The tables by which `qos-tos` turns the trusted field into a DSCP.
 *
 * @example
 * new netiron.TosMaps("tos", { device, dscpDscp: [{ match: ["cs7"], value: "cs6" }] });
 */
export class TosMaps extends RouterResource {
  constructor(name: string, args: TosMapsArgs, opts?: pulumi.CustomResourceOptions) {
    super("TosMaps", name, inputsOf("TosMaps", name, args), opts);
  }
}

export interface ExtendedQosModeArgs extends ResourceArgs, Inputs<ExtendedQosModeSpec> {}

/**
 * Keeps a passenger packet's DSCP where a CES or CER ends a VPLS or VLL. It takes effect after a reload.
 *
 * @example
 * new netiron.ExtendedQosMode("extended", { device });
 */
export class ExtendedQosMode extends RouterResource {
  constructor(name: string, args: ExtendedQosModeArgs, opts?: pulumi.CustomResourceOptions) {
    super("ExtendedQosMode", name, inputsOf("ExtendedQosMode", name, args), opts);
  }
}

export interface PolicingModeArgs extends ResourceArgs, Inputs<PolicingModeSpec> {}

/**
 * Trades policers for a queue against four times as many VLAN and ACL policers.
 *
 * @example
 * new netiron.PolicingMode("mode", { device, priorityBased: false });
 */
export class PolicingMode extends RouterResource {
  constructor(name: string, args: PolicingModeArgs, opts?: pulumi.CustomResourceOptions) {
    super("PolicingMode", name, inputsOf("PolicingMode", name, args), opts);
  }
}

export interface PolicyMapArgs extends ResourceArgs, Inputs<PolicyMapSpec> {}

/**
 * Committed and excess rates that any number of policers can share.
 *
 * @example
 * const gold = new netiron.PolicyMap("gold", { device, cir: "100Mbps", cbs: "1MB", eir: "50Mbps", ebs: "512KB" });
 */
export class PolicyMap extends RouterResource {
  /** The map's name on the router. It is known in a preview, and whatever uses it waits for the map. */
  readonly name: pulumi.Output<string>;

  constructor(name: string, args: PolicyMapArgs, opts?: pulumi.CustomResourceOptions) {
    super("PolicyMap", name, inputsOf("PolicyMap", name, args), opts);
    this.name = appliedArgument(this, "name", args.name).apply((explicit) => explicit ?? name);
  }
}

export interface VlanGroupArgs extends ResourceArgs, Inputs<VlanGroupSpec> {}

/**
 * VLANs that share one policer on a port.
 *
 * @example
 * const group = new netiron.VlanGroup("acme", { device, group: 10, vlans: [100, "200-210"] });
 */
export class VlanGroup extends RouterResource {
  /** The group's number. It is known in a preview, and whatever uses it waits for the group. */
  readonly group: pulumi.Output<number>;

  constructor(name: string, args: VlanGroupArgs, opts?: pulumi.CustomResourceOptions) {
    super("VlanGroup", name, inputsOf("VlanGroup", name, args), opts);
    this.group = appliedArgument(this, "group", args.group);
  }
}

export interface RateLimitTableArgs extends ResourceArgs, Inputs<RateLimitTableSpec> {}

/**
 * Polices many VLANs of a port, as one resource. A row takes a policy map by its `name`.
 *
 * @example
 * const rateProfiles = { gold: { rate: "100Mbps", burst: "1MB" } };
 * new netiron.RateLimitTable("customers", {
 *   device, port: "1/1", direction: "input", rateProfiles,
 *   vlans: { 100: "gold", 101: { rate: "20Mbps", burst: "256KB" }, 102: { policyMap: silver.name } },
 * });
 */
export class RateLimitTable extends RouterResource {
  constructor(name: string, args: RateLimitTableArgs, opts?: pulumi.CustomResourceOptions) {
    super("RateLimitTable", name, inputsOf("RateLimitTable", name, args), opts);
  }
}

export interface StrictAclArgs extends ResourceArgs, Inputs<StrictAclSpec> {}

/**
 * Makes ports drop what the ACLs of their policers deny.
 *
 * @example
 * new netiron.StrictAcl("edge", { device, ports: ["1/1-1/4"] });
 */
export class StrictAcl extends RouterResource {
  constructor(name: string, args: StrictAclArgs, opts?: pulumi.CustomResourceOptions) {
    super("StrictAcl", name, inputsOf("StrictAcl", name, args), opts);
  }
}

export interface BumRateLimitArgs extends ResourceArgs, Inputs<BumRateLimitSpec> {}

/**
 * Polices broadcast, unknown unicast and multicast traffic.
 *
 * @example
 * new netiron.BumRateLimit("storm", { device, ports: ["1/1-1/4"], rate: "5120kbps", shutdown: true });
 */
export class BumRateLimit extends RouterResource {
  constructor(name: string, args: BumRateLimitArgs, opts?: pulumi.CustomResourceOptions) {
    super("BumRateLimit", name, inputsOf("BumRateLimit", name, args), opts);
  }
}

export interface CpuCopyRateLimitArgs extends ResourceArgs, Inputs<CpuCopyRateLimitSpec> {}

/**
 * Polices the packets of one priority that are copied to the CPU.
 *
 * @example
 * new netiron.CpuCopyRateLimit("sflow", { device, priority: 0, rate: "10Mbps" });
 */
export class CpuCopyRateLimit extends RouterResource {
  constructor(name: string, args: CpuCopyRateLimitArgs, opts?: pulumi.CustomResourceOptions) {
    super("CpuCopyRateLimit", name, inputsOf("CpuCopyRateLimit", name, args), opts);
  }
}

export interface TmQueuesArgs extends ResourceArgs, Inputs<TmQueuesSpec> {}

/**
 * Four or eight queues for each port of an MLX or XMR. It takes effect after a reload.
 *
 * @example
 * new netiron.TmQueues("queues", { device, count: 4 });
 */
export class TmQueues extends RouterResource {
  constructor(name: string, args: TmQueuesArgs, opts?: pulumi.CustomResourceOptions) {
    super("TmQueues", name, inputsOf("TmQueues", name, args), opts);
  }
}

export interface PortSchedulerArgs extends ResourceArgs, Inputs<PortSchedulerSpec> {}

/**
 * How the eight queues of a port share it.
 *
 * @example
 * new netiron.PortScheduler("core", { device, ports: ["1/2"], scheduler: "mixed", weights: { 4: 8, 3: 6, 2: 4, 1: 2, 0: 1 } });
 */
export class PortScheduler extends RouterResource {
  constructor(name: string, args: PortSchedulerArgs, opts?: pulumi.CustomResourceOptions) {
    super("PortScheduler", name, inputsOf("PortScheduler", name, args), opts);
  }
}

export interface PortShaperArgs extends ResourceArgs, Inputs<PortShaperSpec> {}

/**
 * Shapes what leaves a port, as a whole or by priority.
 *
 * @example
 * new netiron.PortShaper("core", { device, ports: ["lag core"], rate: "8Gbps", priorities: { 7: "1Gbps" } });
 */
export class PortShaper extends RouterResource {
  constructor(name: string, args: PortShaperArgs, opts?: pulumi.CustomResourceOptions) {
    super("PortShaper", name, inputsOf("PortShaper", name, args), opts);
  }
}

export interface EgressWeightArgs extends ResourceArgs, Inputs<EgressWeightSpec> {}

/**
 * How unicast and multicast traffic share a port of an MLX or XMR.
 *
 * @example
 * new netiron.EgressWeight("iptv", { device, ports: ["2/1"], unicast: 1, multicast: 3 });
 */
export class EgressWeight extends RouterResource {
  constructor(name: string, args: EgressWeightArgs, opts?: pulumi.CustomResourceOptions) {
    super("EgressWeight", name, inputsOf("EgressWeight", name, args), opts);
  }
}

export interface WredProfileArgs extends ResourceArgs, Inputs<WredProfileSpec> {}

/**
 * Early drop and the queue size for one queue type, on every port of an MLX or XMR.
 *
 * @example
 * new netiron.WredProfile("bulk", {
 *   device, queueType: 0, thresholds: [{ dropPrecedence: 3, min: "128KB", max: "768KB", maxDropProbability: 10 }],
 * });
 */
export class WredProfile extends RouterResource {
  constructor(name: string, args: WredProfileArgs, opts?: pulumi.CustomResourceOptions) {
    super("WredProfile", name, inputsOf("WredProfile", name, args), opts);
  }
}

export interface BufferPoolsArgs extends ResourceArgs, Inputs<BufferPoolsSpec> {}

/**
 * How the 8x10G and 2x100G modules divide their buffer memory.
 *
 * @example
 * new netiron.BufferPools("pools", { device, bronze: 80, goldPriorities: [6, 7] });
 */
export class BufferPools extends RouterResource {
  constructor(name: string, args: BufferPoolsArgs, opts?: pulumi.CustomResourceOptions) {
    super("BufferPools", name, inputsOf("BufferPools", name, args), opts);
  }
}

export interface CpuPortArgs extends ResourceArgs, Inputs<CpuPortSpec> {}

/**
 * Shapes what goes to the CPU of a CES or CER.
 *
 * @example
 * new netiron.CpuPort("cpu", { device, rate: "20Mbps" });
 */
export class CpuPort extends RouterResource {
  constructor(name: string, args: CpuPortArgs, opts?: pulumi.CustomResourceOptions) {
    super("CpuPort", name, inputsOf("CpuPort", name, args), opts);
  }
}

export interface QosStatisticsArgs extends ResourceArgs, Inputs<QosStatisticsSpec> {}

/**
 * Which counters the router collects.
 *
 * @example
 * new netiron.QosStatistics("counters", { device, priorities: true, snmp: true });
 */
export class QosStatistics extends RouterResource {
  constructor(name: string, args: QosStatisticsArgs, opts?: pulumi.CustomResourceOptions) {
    super("QosStatistics", name, inputsOf("QosStatistics", name, args), opts);
  }
}

export interface MulticastShaperArgs extends ResourceArgs, Inputs<MulticastShaperSpec> {}

/**
 * Limits arriving multicast and broadcast traffic, for the whole traffic manager of each port.
 *
 * @example
 * new netiron.MulticastShaper("flood", { device, ports: ["1/1-1/4"], bestEffort: "100Mbps", flowControl: true });
 */
export class MulticastShaper extends RouterResource {
  constructor(name: string, args: MulticastShaperArgs, opts?: pulumi.CustomResourceOptions) {
    super("MulticastShaper", name, inputsOf("MulticastShaper", name, args), opts);
  }
}

export interface MulticastBufferArgs extends ResourceArgs, Inputs<MulticastBufferSpec> {}

/**
 * How much of a port's egress buffer multicast traffic may take.
 *
 * @example
 * new netiron.MulticastBuffer("iptv", { device, ports: ["2/1"], guaranteed: 50, bestEffort: 30 });
 */
export class MulticastBuffer extends RouterResource {
  constructor(name: string, args: MulticastBufferArgs, opts?: pulumi.CustomResourceOptions) {
    super("MulticastBuffer", name, inputsOf("MulticastBuffer", name, args), opts);
  }
}

export interface MulticastPolicyMapArgs extends ResourceArgs, Inputs<MulticastPolicyMapSpec> {}

/**
 * Gives each IPTV stream that an ACL picks a queue and a shaper of its own.
 *
 * @example
 * new netiron.MulticastPolicyMap("hd", { device, cir: "12Mbps", priority: 4, bindings: [{ vlan: 100, acl: 10 }] });
 */
export class MulticastPolicyMap extends RouterResource {
  constructor(name: string, args: MulticastPolicyMapArgs, opts?: pulumi.CustomResourceOptions) {
    super("MulticastPolicyMap", name, inputsOf("MulticastPolicyMap", name, args), opts);
  }
}

export interface MulticastTuningArgs extends ResourceArgs, Inputs<MulticastTuningSpec> {}

/**
 * The `qos-multicast` commands of a CES or CER, with their operands as written.
 *
 * @example
 * new netiron.MulticastTuning("tuning", { device, commands: { "mcast-unicast-desc-ratio": [2] } });
 */
export class MulticastTuning extends RouterResource {
  constructor(name: string, args: MulticastTuningArgs, opts?: pulumi.CustomResourceOptions) {
    super("MulticastTuning", name, inputsOf("MulticastTuning", name, args), opts);
  }
}

export interface HqosTemplateArgs extends ResourceArgs, Inputs<HqosTemplateSpec> {}

/**
 * A part of an HQoS tree that is defined once. A node takes it with `use: template.name`.
 *
 * @example
 * const gold = new netiron.HqosTemplate("gold", { device, level: 3, rate: "200Mbps" });
 */
export class HqosTemplate extends RouterResource {
  /** The policy's name on the router. It is known in a preview, and whatever uses it waits for the template. */
  readonly name: pulumi.Output<string>;

  constructor(name: string, args: HqosTemplateArgs, opts?: pulumi.CustomResourceOptions) {
    super("HqosTemplate", name, inputsOf("HqosTemplate", name, args), opts);
    this.name = appliedArgument(this, "name", args.name).apply((explicit) => explicit ?? name);
  }
}

export interface HqosPolicyArgs extends ResourceArgs, Inputs<HqosPolicySpec> {}

/**
 * A hierarchical egress scheduler. A rate or burst changes in place; a change to the tree unbinds its ports for a moment.
 *
 * @example
 * new netiron.HqosPolicy("business", {
 *   device, ports: ["1/3"], rate: "10Gbps",
 *   children: { acme: { weight: 2, vlan: 100, rate: "200Mbps" }, globex: { weight: 1, vlan: 200 } },
 * });
 */
export class HqosPolicy extends RouterResource {
  /** The root policy's name on the router. It is known in a preview, and whatever uses it waits for the tree. */
  readonly name: pulumi.Output<string>;

  constructor(name: string, args: HqosPolicyArgs, opts?: pulumi.CustomResourceOptions) {
    super("HqosPolicy", name, inputsOf("HqosPolicy", name, args), opts);
    this.name = appliedArgument(this, "name", args.name).apply((explicit) => explicit ?? name);
  }
}
