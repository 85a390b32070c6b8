import type { SchedulerType } from "./hqos.js";
import type { Ports, Priority, Rate, ResourceSpec } from "../values/value-types.js";

export type SchedulerProfile = "WRR0" | "WRR1" | "WRR2" | "mixed0" | "mixed1" | "mixed2" | "mixed3";

/** How the eight queues of a port share it. */
export interface PortSchedulerSpec extends ResourceSpec {
  /**
   * The ports.
   * @minItems 1
   */
  ports: Ports[];
  /** `weighted` needs a weight for each queue. `mixed` serves 7 to 5 strictly, and needs one for each of 4 to 0. */
  scheduler?: SchedulerType;
  /** The weights, by queue. */
  weights?: Partial<Record<0 | 1 | 2 | 3 | 4 | 5 | 6 | 7, SchedulerWeight>>;
  /** On a CES or CER, one of the router's profiles, in place of `scheduler`. No command is known for their weights. */
  profile?: SchedulerProfile;
}

/** @limit schedulerWeight */
export type SchedulerWeight = number;

/** How unicast and multicast traffic share a port of an MLX or XMR. */
export interface EgressWeightSpec extends ResourceSpec {
  /**
   * The ports.
   * @minItems 1
   */
  ports: Ports[];
  /**
   * The weight of unicast traffic.
   * @limit egressWeight
   */
  unicast: number;
  /**
   * The weight of multicast traffic.
   * @limit egressWeight
   */
  multicast: number;
}

/** Shapes what leaves a port, as a whole or by priority. The router rounds each rate up to its next increment. */
export interface PortShaperSpec extends ResourceSpec {
  /**
   * The ports.
   * @minItems 1
   */
  ports: Ports[];
  /** The rate of the whole port. */
  rate?: Rate;
  /** The rates of single queues, by priority. */
  priorities?: Partial<Record<0 | 1 | 2 | 3 | 4 | 5 | 6 | 7, Rate>>;
}

/** How the 8x10G and 2x100G modules divide their buffer memory. What is left out is not managed. */
export interface BufferPoolsSpec extends ResourceSpec {
  /**
   * The most that the gold pool may take, in percent. The router's default is 100.
   * @limit goldPool
   */
  gold?: number;
  /**
   * The most that the bronze pool may take, in percent. The router's default is 95.
   * @limit bronzePool
   */
  bronze?: number;
  /** The priorities of the gold pool; the others are in the bronze one. The router's default is 7 alone. */
  goldPriorities?: Priority[];
}

/** How many queues the traffic managers of an MLX or XMR have for each port. A change needs a reload. */
export interface TmQueuesSpec extends ResourceSpec {
  /** With 4, two neighbouring priorities share a queue. */
  count: 4 | 8;
}

/** Which counters the router collects. What is left out is not managed. */
export interface QosStatisticsSpec extends ResourceSpec {
  /** The counters of each priority on each port. */
  priorities?: boolean;
  /** Offers those counters by SNMP. */
  snmp?: boolean;
  /** The sums over the virtual output queues of each port. */
  voq?: boolean;
}

/** QoS for the packets that go to the CPU of a CES or CER. Declaring it turns that on, with a strict scheduler. */
export interface CpuPortSpec extends ResourceSpec {
  /** The shaper's rate. Left out, the router's default applies. */
  rate?: Rate;
}
