import * as pulumi from "@pulumi/pulumi";
import type { ExpectationSpec } from "../../schema/resources/expectations.js";
import type { Inputs } from "../inputs.js";
import { inputsOf, type ResourceArgs, resourcesOf, RouterResource } from "../router-resource.js";

export interface ExpectationArgs extends Pick<ResourceArgs, "device">, Inputs<ExpectationSpec> {}

/**
 * What some traffic must get. It fails the preview unless that holds with the device's resources that are declared
 * before it, and puts nothing on the router.
 *
 * @example
 * new netiron.Expectation("voice", { device, traffic: { in: "1/1", dscp: "ef" }, priority: 7 });
 */
export class Expectation extends RouterResource {
  constructor(name: string, args: ExpectationArgs, opts: pulumi.CustomResourceOptions = {}) {
    const inputs = inputsOf("Expectation", name, args);
    const dependsOn = resourcesOf(args.device).filter((resource) => !(resource instanceof Expectation));
    super("Expectation", name, inputs, pulumi.mergeOptions(opts, { dependsOn }));
  }
}
