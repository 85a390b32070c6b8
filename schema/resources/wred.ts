import type { DropPrecedence, ResourceSpec, Size } from "../values/value-types.js";

/** Early drop and the queue size for one queue type, on every port of an MLX or XMR. */
export interface WredProfileSpec extends ResourceSpec {
  /**
   * The queue type, which is the internal priority.
   * @limit queueType
   */
  queueType: number;
  /** Whether WRED is on. Defaults to true. */
  enabled?: boolean;
  /**
   * The current size counts 2 to the power of minus this towards the average.
   * @limit averagingWeight
   */
  averagingWeight?: number;
  /** Packets beyond this size are always dropped, also with WRED off. `0KB` means the largest that the module has. */
  maxQueueSize?: Size;
  /** The drop curves that differ from the router's defaults. */
  thresholds?: WredThreshold[];
}

export interface WredThreshold {
  /** The drop precedence that the curve is for. */
  dropPrecedence: DropPrecedence;
  /** The average queue size at which drops begin. */
  min?: Size;
  /** The average queue size above which everything is dropped. */
  max?: Size;
  /**
   * The percentage of drops just below `max`.
   * @limit dropProbability
   */
  maxDropProbability?: number;
  /** The packet size that gets the full probability; smaller packets get their share of it. */
  maxPacketSize?: Size;
}
