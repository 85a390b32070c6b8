import type * as pulumi from "@pulumi/pulumi";
import type {
  BufferPoolsSpec,
  CpuPortSpec,
  EgressWeightSpec,
  PortSchedulerSpec,
  PortShaperSpec,
  QosStatisticsSpec,
  TmQueuesSpec,
} from "../../schema/resources/queueing.js";
import type { WredProfileSpec } from "../../schema/resources/wred.js";
import type { Inputs } from "../inputs.js";
import { inputsOf, type ResourceArgs, RouterResource } from "../router-resource.js";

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
