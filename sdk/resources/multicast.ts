import type * as pulumi from "@pulumi/pulumi";
import type {
  MulticastBufferSpec,
  MulticastPolicyMapSpec,
  MulticastShaperSpec,
  MulticastTuningSpec,
} from "../../schema/resources/multicast.js";
import type { Inputs } from "../inputs.js";
import { inputsOf, type ResourceArgs, RouterResource } from "../router-resource.js";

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
