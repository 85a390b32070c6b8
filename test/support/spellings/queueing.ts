import type { Profile } from "../../../schema/policy/policy-file.js";
import type { PortSchedulerSpec } from "../../../schema/resources/queueing.js";
import type { WredProfileSpec, WredThreshold } from "../../../schema/resources/wred.js";
import { type Sample, sample, type Samples } from "./sample.js";

const RATES = ["2Gbps", "3Gbps"] as const;
const QUEUE = "qos, queue-type {type}";
const WEIGHTS = { 7: 24, 6: 21, 5: 17, 4: 14, 3: 11, 2: 9, 1: 6 };

const weightsFrom = (top: number) => Array.from({ length: top + 1 }, (_, index) => `{q${top - index}}`).join(", ");
const schedule = (spec: Omit<PortSchedulerSpec, "ports">): Profile => ({
  portSchedulers: { edge: { ports: ["1/2"], ...spec } },
});
const weighted = (last: number) => schedule({ scheduler: "weighted", weights: { ...WEIGHTS, 0: last } });
const wred = (spec: Partial<WredProfileSpec>): Profile => ({ wredProfiles: { bulk: { queueType: 3, ...spec } } });
const counters = (key: "priorities" | "snmp" | "voq") => (isOn: boolean) => ({ statistics: { [key]: isOn } });

function curve<Key extends keyof WredThreshold>(
  phrase: string,
  key: Key,
  values: [WredThreshold[Key], WredThreshold[Key]],
): Sample {
  return sample("global", `${QUEUE}, wred, drop-precedence {level}; ${phrase}`, values, (value) =>
    wred({ thresholds: [{ dropPrecedence: 2, [key]: value }] }),
  );
}

export const queueingSamples: Samples = {
  strictScheduler: [
    sample("port", "qos, scheduler, strict", [weighted(3), schedule({ scheduler: "strict" })], (policy) => policy, {
      isOnlyTyped: true,
    }),
  ],
  weightedScheduler: [
    sample(
      "port",
      [`qos, scheduler weighted; ${weightsFrom(7)}`, `qos, scheduler mixed; ${weightsFrom(4)}`],
      [3, 4],
      weighted,
    ),
  ],
  wrrProfile: [
    sample("port", "qos, scheduler; {profile:WRR0|WRR1|WRR2}", ["WRR1", "WRR2"] as const, (profile) =>
      schedule({ profile }),
    ),
  ],
  mixedProfile: [
    sample("port", "qos, scheduler; {profile:mixed0|mixed1|mixed2|mixed3}", ["mixed1", "mixed2"] as const, (profile) =>
      schedule({ profile }),
    ),
  ],
  egressWeight: [
    sample("port", "qos egress-weight; unicast {unicast}, multicast {multicast}", [19, 31], (unicast) => ({
      egressWeights: { edge: { ports: ["1/2"], unicast, multicast: 7 } },
    })),
  ],
  portShaper: [
    sample("port", "qos, shaper; {rate@bps}", RATES, (rate) => ({ portShapers: { edge: { ports: ["1/2"], rate } } })),
  ],
  priorityShaper: [
    sample("port", "qos shaper, priority {queue}; {rate@bps}", RATES, (rate) => ({
      portShapers: { edge: { ports: ["1/2"], priorities: { 7: rate } } },
    })),
  ],
  bufferPool: [
    sample("global", "qos buffer-pool, {pool:gold|bronze}; {share@percent}", [70, 65], (bronze) => ({
      bufferPools: { bronze },
    })),
  ],
  poolOfQueue: [
    sample("global", `${QUEUE}; buffer-pool {pool:gold|bronze}`, [4, 5], (priority) => ({
      bufferPools: { goldPriorities: [priority, 7] },
    })),
  ],
  tmQueues: [
    sample("global", "system-init, max-tm-queues; {count}", [4, 8] as const, (count) => ({ tmQueues: { count } })),
  ],
  cpuPort: [
    sample("cpu-port", "shaper; {rate@kbps}", ["350Mbps", "450Mbps"], (rate) => ({ cpuPort: { rate } })),
    sample("global", "cpu-port", ["350Mbps", "450Mbps"], (rate) => ({ cpuPort: { rate } }), { opensBlock: true }),
  ],
  qosStatistics: [sample("global", "enable-qos-statistics", [true, false], counters("priorities"))],
  snmpStatistics: [sample("global", "snmp-server, enable, mib np-qos-stat", [true, false], counters("snmp"))],
  voqStatistics: [
    sample("statistics", "tm-voq-collection", [true, false], counters("voq")),
    sample("global", "statistics", [true, false], counters("voq"), { opensBlock: true }),
  ],

  wredEnable: [sample("global", `${QUEUE}, wred; enable`, [3, 4], (queueType) => wred({ queueType }))],
  wredWeight: [
    sample("global", `${QUEUE}, wred; averaging-weight {weight}`, [11, 5], (averagingWeight) =>
      wred({ averagingWeight }),
    ),
  ],
  queueSize: [
    sample("global", `${QUEUE}; max-queue-size {size@KB}`, ["3072KB", "5120KB"], (maxQueueSize) =>
      wred({ maxQueueSize }),
    ),
  ],
  wredMin: [curve("min-avg-queue-size {size@KB}", "min", ["192KB", "256KB"])],
  wredMax: [curve("max-avg-queue-size {size@KB}", "max", ["768KB", "704KB"])],
  wredProbability: [curve("drop-probability-max {share@percent}", "maxDropProbability", [45, 55])],
  wredPacketSize: [curve("packet-size-max {size@bytes}", "maxPacketSize", ["4096B", "8192B"])],
};
