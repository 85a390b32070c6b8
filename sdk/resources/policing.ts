import type * as pulumi from "@pulumi/pulumi";
import type {
  ArpRateLimitSpec,
  BumRateLimitSpec,
  CpuCopyRateLimitSpec,
  PolicingModeSpec,
  PolicyMapSpec,
  RateLimitSpec,
  RateLimitTableSpec,
  StrictAclSpec,
  VlanGroupSpec,
} from "../../schema/resources/policing.js";
import type { Inputs } from "../inputs.js";
import { appliedArgument, inputsOf, type ResourceArgs, RouterResource } from "../router-resource.js";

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

function nameOf(map: PolicyMap | pulumi.Input<string> | undefined): pulumi.Input<string> | undefined {
  return map instanceof PolicyMap ? map.name : map;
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

export interface RateLimitArgs extends ResourceArgs, Inputs<Omit<RateLimitSpec, "policyMap" | "vlanGroup">> {
  /** The policy map to take the numbers from, in place of `rate` and `burst`: the resource, or a name on the router. */
  policyMap?: PolicyMap | pulumi.Input<string>;
  /** Polices the VLANs of this group together: the resource, or a number on the router. Inbound only. */
  vlanGroup?: VlanGroup | pulumi.Input<number>;
}

/**
 * Polices a port, or one priority queue, VLAN, VLAN group or ACL on it.
 *
 * @example
 * new netiron.RateLimit("acme", { device, port: "1/1", direction: "input", vlan: 100, rate: "100Mbps", burst: "1MB" });
 */
export class RateLimit extends RouterResource {
  /** The rate that the router holds after rounding, in bit/s. Undefined with a policy map. */
  declare readonly actualRateBps: pulumi.Output<number | undefined>;

  constructor(name: string, args: RateLimitArgs, opts?: pulumi.CustomResourceOptions) {
    const vlanGroup = args.vlanGroup instanceof VlanGroup ? args.vlanGroup.group : args.vlanGroup;
    const byName = { ...args, policyMap: nameOf(args.policyMap), vlanGroup };
    const isOrdered = (args.acl ?? args.ipv6Acl) !== undefined;
    super("RateLimit", name, { ...inputsOf("RateLimit", name, byName, isOrdered), actualRateBps: undefined }, opts);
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

export interface ArpRateLimitArgs extends ResourceArgs, Inputs<Omit<ArpRateLimitSpec, "policyMap">> {
  /** The policy map to take the numbers from: the resource, or a name on the router. */
  policyMap: PolicyMap | pulumi.Input<string>;
}

/**
 * Polices the ARP packets that go to the CPU of an MLX or XMR.
 *
 * @example
 * new netiron.ArpRateLimit("arp", { device, policyMap: gold });
 */
export class ArpRateLimit extends RouterResource {
  constructor(name: string, args: ArpRateLimitArgs, opts?: pulumi.CustomResourceOptions) {
    const byName = { ...args, policyMap: nameOf(args.policyMap) };
    super("ArpRateLimit", name, inputsOf("ArpRateLimit", name, byName), opts);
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
