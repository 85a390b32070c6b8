import { type Area, CHASSIS_ONLY, figure, form, limit, under } from "./area.js";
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
   * How slowly the average queue size follows the current size. With a weight of N, the current size counts for 1/2^N
   * of the average.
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

const CURVE = "qos queue-type {queue} wred drop-precedence {dp}";

export const wred = {
  resources: {
    wredProfiles: {
      type: "WredProfile",
      description: "WRED settings and queue sizes, by label.",
      sdk: {
        example: [
          `new netiron.WredProfile("bulk", {`,
          `  device, queueType: 0, thresholds: [{ dropPrecedence: 3, min: "128KB", max: "768KB", maxDropProbability: 10 }],`,
          `});`,
        ],
      },
    },
  },

  forms: {
    wredEnable: form("[no] qos queue-type N wred enable", CHASSIS_ONLY, "documented", "p.121"),
    wredWeight: form("[no] qos queue-type N wred averaging-weight W", CHASSIS_ONLY, "inferred", "p.122; BigIron RX"),
    queueSize: form("[no] qos queue-type N max-queue-size KB", CHASSIS_ONLY, "documented", "pp.122, 164"),
    wredMin: form(
      "[no] qos queue-type N wred drop-precedence D min-avg-queue-size KB",
      CHASSIS_ONLY,
      "documented",
      "p.124",
    ),
    wredMax: form(
      "[no] qos queue-type N wred drop-precedence D max-avg-queue-size KB",
      CHASSIS_ONLY,
      "inferred",
      "p.126; BigIron RX",
    ),
    wredProbability: form(
      "[no] qos queue-type N wred drop-precedence D drop-probability-max P",
      CHASSIS_ONLY,
      "unverified",
      "BigIron RX",
    ),
    wredPacketSize: form(
      "[no] qos queue-type N wred drop-precedence D packet-size-max BYTES",
      CHASSIS_ONLY,
      "unverified",
      "recollection",
    ),
  },

  lines: [
    ...under(
      "top",
      "qos queue-type {queue} wred enable",
      "qos queue-type {queue} wred averaging-weight | {weight}",
      "qos queue-type {queue} max-queue-size | {size}",
      `${CURVE} min-avg-queue-size | {size}`,
      `${CURVE} max-avg-queue-size | {size}`,
      `${CURVE} drop-probability-max | {percent}`,
      `${CURVE} packet-size-max | {size}`,
    ),
  ],

  limits: {
    queueType: limit("queue type", [0, 7], "documented", "p.122"),
    averagingWeight: limit("averaging weight", [1, 13], "documented", "p.122"),
    queueSize: limit("queue size", [0, 65536, "KB"], "documented", "p.164"),
    threshold: limit("WRED threshold", [0, 32768, "KB"], "inferred", "p.126"),
    dropProbability: limit("drop probability in percent", [0, 100], "inferred", "p.125"),
    packetSize: limit("WRED packet size", [16, 32768, "bytes"], "unverified", "recollection"),
  },

  figures: {
    defaultAveragingWeight: figure("Default WRED averaging weight", 9, "documented", "p.122; Table 31 says 4"),
    thresholdStep: figure("Step of WRED thresholds (KB)", 64, "inferred", "pp.125-126"),
  },
} as const satisfies Area;
