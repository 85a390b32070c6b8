import type * as pulumi from "@pulumi/pulumi";
import type { ArpRateLimitSpec, RateLimitSpec } from "../../schema/resources/policing.js";
import type { Inputs } from "../inputs.js";
import { inputsOf, type ResourceArgs, RouterResource } from "../router-resource.js";
import { PolicyMap, VlanGroup } from "./classes.generated.js";

function nameOf(map: PolicyMap | pulumi.Input<string> | undefined): pulumi.Input<string> | undefined {
  return map instanceof PolicyMap ? map.name : map;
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
