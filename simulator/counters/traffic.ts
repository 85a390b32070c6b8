/** The rates of one flow at a policer. The policer is named by its port and its line in the running configuration. */
export interface PolicerRates {
  readonly port: string;
  readonly line: string;
  readonly conformingBps: number;
  readonly excessBps: number;
  readonly droppedBps: number;
}

/** The rates of one flow in an egress queue. */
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
  /** The ingress port. Without it, the flow is not counted on any ingress port or traffic manager. */
  readonly from?: string;
  readonly priority: number;
  readonly offeredBps: number;
  readonly policers: readonly PolicerRates[];
  readonly queues: readonly QueueRates[];
}

/** The traffic that the counters count. The simulator forwards no packets, so the caller works out the rates. */
export interface Traffic {
  ratesUnder(runningConfig: string): readonly FlowRates[];
  /** Seconds since any fixed moment. Default: the process's clock. */
  readonly clock?: () => number;
  /**
   * Replaces the clock: the traffic runs this long, once, under each configuration in which counters are read or
   * cleared.
   */
  readonly seconds?: number;
}
