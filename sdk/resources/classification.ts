import type * as pulumi from "@pulumi/pulumi";
import type {
  ExtendedQosModeSpec,
  PortClassificationSpec,
  TosMapsSpec,
  TosPolicySpec,
  VlanPrioritySpec,
} from "../../schema/resources/classification.js";
import type { DecodeMapSpec, EncodePolicySpec } from "../../schema/resources/maps.js";
import type { Inputs } from "../inputs.js";
import { inputsOf, type ResourceArgs, RouterResource } from "../router-resource.js";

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
