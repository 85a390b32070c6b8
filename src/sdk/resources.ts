import * as pulumi from "@pulumi/pulumi";
import type { HqosPolicySpec } from "../schema/specs/hqos.js";
import type { DecodeMapSpec, EncodePolicySpec } from "../schema/specs/maps.js";
import type { PolicyMapSpec, RateLimitSpec } from "../schema/specs/policing.js";
import type { WredProfileSpec } from "../schema/specs/wred.js";
import type { Inputs } from "./inputs.js";
import { inputsOf, type ResourceArgs, RouterResource } from "./router-resource.js";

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
    this.name = pulumi.all([this.urn, args.name]).apply(([, explicit]) => explicit ?? name);
  }
}

export interface RateLimitArgs extends ResourceArgs, Inputs<Omit<RateLimitSpec, "policyMap">> {
  /** The policy map to take the numbers from, in place of `rate` and `burst`: the resource, or a name on the router. */
  policyMap?: PolicyMap | pulumi.Input<string>;
}

/**
 * Polices a port, or one priority queue, VLAN or IPv4 ACL on it.
 *
 * @example
 * new netiron.RateLimit("acme", { device, port: "1/1", direction: "input", vlan: 100, rate: "100Mbps", burst: "1MB" });
 */
export class RateLimit extends RouterResource {
  /** The rate that the router holds after rounding, in bit/s. Undefined with a policy map. */
  declare readonly actualRateBps: pulumi.Output<number | undefined>;

  constructor(name: string, args: RateLimitArgs, opts?: pulumi.CustomResourceOptions) {
    const byName = { ...args, policyMap: args.policyMap instanceof PolicyMap ? args.policyMap.name : args.policyMap };
    super(
      "RateLimit",
      name,
      { ...inputsOf("RateLimit", name, byName, args.acl !== undefined), actualRateBps: undefined },
      opts,
    );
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
  constructor(name: string, args: HqosPolicyArgs, opts?: pulumi.CustomResourceOptions) {
    super("HqosPolicy", name, inputsOf("HqosPolicy", name, args), opts);
  }
}
