import type * as pulumi from "@pulumi/pulumi";
import type { HqosServiceSpec } from "../../schema/resources/hqos.js";
import type { Inputs } from "../inputs.js";
import { inputsOf, type ResourceArgs, RouterResource } from "../router-resource.js";
import { HqosPolicy } from "./classes.generated.js";

export interface HqosServiceArgs extends ResourceArgs, Inputs<Omit<HqosServiceSpec, "policy">> {
  /**
   * The tree on the port: the resource, or its name on the router. Pass the resource if this stack has it, so that the
   * tree is created before the service and deleted after it.
   */
  policy?: HqosPolicy | pulumi.Input<string>;
}

/**
 * One customer's queues, in a spare of the port's HQoS tree. It comes, changes and goes without a rebind.
 *
 * @example
 * new netiron.HqosService("acme", { device, policy: tree, port: "1/3", vlan: 100, rate: "200Mbps" });
 */
export class HqosService extends RouterResource {
  /** The path of the spare that the service is in, such as `east.auto-spare1`. */
  declare readonly path: pulumi.Output<string>;

  constructor(name: string, args: HqosServiceArgs, opts?: pulumi.CustomResourceOptions) {
    const byName = { ...args, policy: args.policy instanceof HqosPolicy ? args.policy.name : args.policy };
    super("HqosService", name, { ...inputsOf("HqosService", name, byName), path: undefined }, opts);
  }
}
