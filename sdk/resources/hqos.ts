import type * as pulumi from "@pulumi/pulumi";
import type { HqosPolicySpec, HqosTemplateSpec } from "../../schema/resources/hqos.js";
import type { Inputs } from "../inputs.js";
import { appliedArgument, inputsOf, type ResourceArgs, RouterResource } from "../router-resource.js";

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
  constructor(name: string, args: HqosPolicyArgs, opts?: pulumi.CustomResourceOptions) {
    super("HqosPolicy", name, inputsOf("HqosPolicy", name, args), opts);
  }
}
