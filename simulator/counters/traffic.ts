/** One flow's part at a policer, which is named by its port and its line in the running configuration. */
export interface PolicerRates {
  readonly port: string;
  readonly line: string;
  readonly conformingBps: number;
  readonly excessBps: number;
  readonly droppedBps: number;
}

/** One flow's part in an egress queue. */
export interface QueueRates {
  readonly port: string;
  /** On an HQoS port, the path of the level-3 node. */
  readonly node?: string;
  readonly priority: number;
  readonly offeredBps: number;
  readonly deliveredBps: number;
}

export interface FlowRates {
  readonly packetBytes: number;
  /** Without it, the flow moves no counter of an ingress port or traffic manager. */
  readonly from?: string;
  readonly priority: number;
  readonly offeredBps: number;
  readonly policers: readonly PolicerRates[];
  readonly queues: readonly QueueRates[];
}

/** What moves the counters. The simulator forwards nothing, so someone else works out the rates. */
export interface Traffic {
  ratesUnder(runningConfig: string): readonly FlowRates[];
  /** Seconds since any fixed moment. Default: the process's clock. */
  readonly clock?: () => number;
  /** In place of a clock: the traffic runs this long under each configuration whose counters are used. */
  readonly seconds?: number;
}
