import {
  type Area,
  BOTH,
  CHASSIS,
  CHASSIS_ONLY,
  figure,
  FIXED_ONLY,
  form,
  header,
  limit,
  numbered,
  under,
} from "./area.js";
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

/**
 * How the 8x10G and 2x100G modules divide their buffer memory. A `BufferPools` resource manages only the settings that
 * you write. Omit a key to leave its line alone.
 */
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

/**
 * Which counters the router collects. A `QosStatistics` resource manages only the settings that you write. Omit a key
 * to leave its line alone.
 */
export interface QosStatisticsSpec extends ResourceSpec {
  /** The counters of each priority on each port. */
  priorities?: boolean;
  /** Offers those counters by SNMP. */
  snmp?: boolean;
  /** The sums over the virtual output queues of each port. */
  voq?: boolean;
}

/**
 * QoS for the packets that go to the CPU of a CES or CER. Declaring this resource turns CPU port QoS on, with a strict
 * scheduler.
 */
export interface CpuPortSpec extends ResourceSpec {
  /** The shaper's rate. Omit it to use the router's default. */
  rate?: Rate;
}

export const queueing = {
  resources: {
    tmQueues: {
      type: "TmQueues",
      isSingle: true,
      description: "Four or eight queues.",
      sdk: {
        summary: "Four or eight queues for each port of an MLX or XMR. It takes effect after a reload.",
        example: `new netiron.TmQueues("queues", { device, count: 4 });`,
      },
    },
    portSchedulers: {
      type: "PortScheduler",
      description: "Schedulers, by label.",
      sdk: {
        example: `new netiron.PortScheduler("core", { device, ports: ["1/2"], scheduler: "mixed", weights: { 4: 8, 3: 6, 2: 4, 1: 2, 0: 1 } });`,
      },
    },
    portShapers: {
      type: "PortShaper",
      description: "Shapers, by label.",
      sdk: {
        summary: "Shapes what leaves a port, as a whole or by priority.",
        example: `new netiron.PortShaper("core", { device, ports: ["lag core"], rate: "8Gbps", priorities: { 7: "1Gbps" } });`,
      },
    },
    egressWeights: {
      type: "EgressWeight",
      description: "Unicast and multicast weights, by label.",
      sdk: { example: `new netiron.EgressWeight("iptv", { device, ports: ["2/1"], unicast: 1, multicast: 3 });` },
    },
    bufferPools: {
      type: "BufferPools",
      isSingle: true,
      description: "The gold and bronze pools.",
      sdk: {
        summary: "How the 8x10G and 2x100G modules divide their buffer memory.",
        example: `new netiron.BufferPools("pools", { device, bronze: 80, goldPriorities: [6, 7] });`,
      },
    },
    cpuPort: {
      type: "CpuPort",
      isSingle: true,
      description: "The CPU port of a CES or CER.",
      sdk: {
        summary: "Shapes what goes to the CPU of a CES or CER.",
        example: `new netiron.CpuPort("cpu", { device, rate: "20Mbps" });`,
      },
    },
    statistics: {
      type: "QosStatistics",
      isSingle: true,
      description: "The counters to collect.",
      sdk: {
        summary: "Which counters the router collects.",
        example: `new netiron.QosStatistics("counters", { device, priorities: true, snmp: true });`,
      },
    },
  },

  forms: {
    strictScheduler: form("qos scheduler strict", BOTH, "documented", "p.55 for CES/CER; MLX/XMR inferred"),
    weightedScheduler: form(
      "qos scheduler {weighted W7 ... W0 | mixed W4 ... W0}",
      CHASSIS,
      "documented",
      "pp.128-129, 158",
    ),
    wrrProfile: form("qos scheduler {WRR0 | WRR1 | WRR2}", FIXED_ONLY, "inferred", "pp.51, 61"),
    mixedProfile: form("qos scheduler {mixed0 | ... | mixed3}", FIXED_ONLY, "unverified", "p.51 counts them"),
    egressWeight: form("[no] qos egress-weight unicast W multicast W", CHASSIS_ONLY, "documented", "p.129"),
    portShaper: form("[no] qos shaper RATE", BOTH, "documented", "pp.58, 130"),
    priorityShaper: form("[no] qos shaper priority P RATE", BOTH, "inferred", "pp.58, 131, 157"),
    bufferPool: form("[no] qos buffer-pool {gold | bronze} PERCENT", CHASSIS_ONLY, "documented", "p.162"),
    poolOfQueue: form(
      "[no] qos queue-type N buffer-pool {gold | bronze}",
      CHASSIS_ONLY,
      "unverified",
      "pp.159-160 have the feature",
    ),
    tmQueues: form("system-init max-tm-queues {4 | 8}", CHASSIS_ONLY, "documented", "pp.148-149"),
    cpuPort: form("[no] cpu-port > [no] shaper KBPS", FIXED_ONLY, "documented", "p.51"),
    qosStatistics: form("[no] enable-qos-statistics", CHASSIS, "captured", "a public configuration; p.150"),
    snmpStatistics: form(
      "[no] snmp-server enable mib np-qos-stat",
      CHASSIS,
      "captured",
      "a public configuration; p.150",
    ),
    voqStatistics: form("statistics > [no] tm-voq-collection", CHASSIS, "documented", "p.149"),
  },

  lines: [
    ...under(
      "port",
      "qos scheduler | strict",
      `qos scheduler | weighted ${numbered("w", "7 6 5 4 3 2 1 0")}`,
      `qos scheduler | mixed ${numbered("w", "4 3 2 1 0")}`,
      "qos scheduler | WRR{profile}",
      "qos scheduler | mixed{profile}",
      "qos egress-weight | unicast {unicast} multicast {multicast}",
      "qos shaper | {rate}",
      "qos shaper priority {priority} | {rate}",
    ),
    ...under("top", "qos buffer-pool {pool} | {percent}", "qos queue-type {queue} buffer-pool | {pool}"),
    ...under(
      "top",
      "system-init max-tm-queues | {count}",
      "enable-qos-statistics",
      "snmp-server enable mib np-qos-stat",
    ),
    header("top", "cpu-port", "cpu-port"),
    ...under("cpu-port", "shaper | {rate}"),
    header("top", "statistics", "statistics"),
    ...under("statistics", "tm-voq-collection"),
  ],

  limits: {
    schedulerWeight: limit("scheduler weight", [1, 128], "documented", "p.129 for mixed; weighted inferred"),
    egressWeight: limit("egress weight", [1, 255], "documented", "p.129 for unicast; multicast inferred"),
    goldPool: limit("gold pool's percentage", [0, 100], "inferred", "p.163"),
    bronzePool: limit("bronze pool's percentage", [0, 95], "documented", "p.162"),
    cpuShaper: limit("CPU port's rate", [1, 1e6, "kbit/s"], "documented", "p.51"),
    erraticShaper: limit(
      "band of erratic shapers on 8x10G, 24x10G and 2x100G",
      [8e6, 400e6, "bit/s"],
      "inferred",
      "p.130",
    ),
  },

  figures: {
    shaperSteps: figure(
      "Increment of MLX/XMR shapers (bit/s) from 0, 10M, 100M and 1G",
      [8_333, 20_833, 208_333, 2_083_333],
      "unverified",
      "the last reproduces the example on p.130",
    ),
    fixedShaperStep: figure("Increment of CES/CER shapers (bit/s)", 1000, "documented", "p.58"),
  },
} as const satisfies Area;
