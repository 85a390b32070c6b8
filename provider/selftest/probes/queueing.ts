import type { PortSchedulerSpec } from "../../../schema/resources/queueing.js";
import type { WredProfileSpec, WredThreshold } from "../../../schema/resources/wred.js";
import { type FormName, NAME, type Probe, probe } from "../probe.js";

const RATES = ["500Mbps", "600Mbps"];
const lowWeights = { 0: 1, 1: 2, 2: 3, 3: 4, 4: 5 };

/** A scheduler is taken back by `qos scheduler strict`. */
function schedule(name: string, form: FormName, ...stages: Omit<PortSchedulerSpec, "ports">[]): Probe {
  return probe(name, [form, "strictScheduler"], ({ ports }) =>
    stages.map((stage) => ({ portSchedulers: { [NAME]: { ports, ...stage } } })),
  );
}

function wred(name: string, form: FormName, ...stages: Omit<WredProfileSpec, "queueType">[]): Probe {
  return probe(name, [form], () => stages.map((stage) => ({ wredProfiles: { [NAME]: { queueType: 1, ...stage } } })));
}

function curve(name: string, form: FormName, ...stages: Omit<WredThreshold, "dropPrecedence">[]): Probe {
  return wred(name, form, ...stages.map((stage) => ({ thresholds: [{ dropPrecedence: 3, ...stage }] })));
}

export const queueingProbes: readonly Probe[] = [
  schedule("weighted scheduler", "weightedScheduler", {
    scheduler: "weighted",
    weights: { ...lowWeights, 5: 6, 6: 7, 7: 8 },
  }),
  schedule(
    "mixed scheduler",
    "weightedScheduler",
    { scheduler: "mixed", weights: lowWeights },
    { scheduler: "mixed", weights: { ...lowWeights, 4: 9 } },
  ),
  schedule("WRR profile", "wrrProfile", { profile: "WRR0" }, { profile: "WRR2" }),
  schedule("mixed profile", "mixedProfile", { profile: "mixed0" }, { profile: "mixed3" }),
  probe("egress weights", ["egressWeight"], ({ ports }) =>
    [3, 5].map((unicast) => ({ egressWeights: { [NAME]: { ports, unicast, multicast: 2 } } })),
  ),
  probe("port shaper", ["portShaper"], ({ ports }) =>
    RATES.map((rate) => ({ portShapers: { [NAME]: { ports, rate } } })),
  ),
  probe("priority shaper", ["priorityShaper"], ({ ports }) =>
    RATES.map((rate) => ({ portShapers: { [NAME]: { ports, priorities: { 2: rate } } } })),
  ),

  probe("bronze pool", ["bufferPool"], () => [90, 85].map((bronze) => ({ bufferPools: { bronze } }))),
  probe("gold pool", ["bufferPool"], () => [{ bufferPools: { gold: 90 } }]),
  probe("pool of a queue", ["poolOfQueue"], () => [{ bufferPools: { goldPriorities: [6, 7] } }]),
  probe("CPU port", ["cpuPort"], () => [{ rate: "800Mbps" }, { rate: "900Mbps" }, {}].map((cpuPort) => ({ cpuPort }))),
  probe("QoS counters", ["qosStatistics"], () => [{ statistics: { priorities: true } }]),
  probe("QoS counters by SNMP", ["snmpStatistics"], () => [{ statistics: { snmp: true } }]),
  probe("VOQ counters", ["voqStatistics"], () => [{ statistics: { voq: true } }]),

  wred("WRED", "wredEnable", {}),
  wred("WRED averaging weight", "wredWeight", { averagingWeight: 6 }, { averagingWeight: 7 }),
  wred(
    "queue size",
    "queueSize",
    { enabled: false, maxQueueSize: "2048KB" },
    { enabled: false, maxQueueSize: "4096KB" },
  ),
  curve("WRED minimum", "wredMin", { min: "64KB" }, { min: "128KB" }),
  curve("WRED maximum", "wredMax", { max: "896KB" }, { max: "960KB" }),
  curve("WRED drop probability", "wredProbability", { maxDropProbability: 20 }, { maxDropProbability: 30 }),
  curve("WRED packet size", "wredPacketSize", { maxPacketSize: "1024B" }, { maxPacketSize: "2048B" }),
];

function secondQueue(name: string, form: FormName, stage: Omit<WredProfileSpec, "queueType">): Probe {
  return probe(`${name} of another queue`, [form], () => [{ wredProfiles: { [NAME]: { queueType: 2, ...stage } } }]);
}

function secondCurve(name: string, form: FormName, curve: Omit<WredThreshold, "dropPrecedence">): Probe {
  return secondQueue(name, form, { thresholds: [{ dropPrecedence: 1, ...curve }] });
}

const otherWeights = { 0: 11, 1: 13, 2: 17, 3: 19, 4: 23 };

export const queueingVariants: readonly Probe[] = [
  schedule("other weights", "weightedScheduler", {
    scheduler: "weighted",
    weights: { ...otherWeights, 5: 29, 6: 31, 7: 37 },
  }),
  schedule("other mixed weights", "weightedScheduler", { scheduler: "mixed", weights: otherWeights }),
  probe("other egress weights", ["egressWeight"], ({ ports }) => [
    { egressWeights: { [NAME]: { ports, unicast: 11, multicast: 7 } } },
  ]),
  probe("shaper of another priority", ["priorityShaper"], ({ ports }) => [
    { portShapers: { [NAME]: { ports, priorities: { 5: "730Mbps" } } } },
  ]),
  probe("another gold pool", ["bufferPool"], () => [{ bufferPools: { gold: 85 } }]),
  probe("pools of other queues", ["poolOfQueue"], () => [{ bufferPools: { goldPriorities: [5] } }]),
  secondQueue("WRED", "wredEnable", {}),
  secondQueue("WRED averaging weight", "wredWeight", { averagingWeight: 11 }),
  secondQueue("size", "queueSize", { enabled: false, maxQueueSize: "3072KB" }),
  secondCurve("WRED minimum", "wredMin", { min: "192KB" }),
  secondCurve("WRED maximum", "wredMax", { max: "832KB" }),
  secondCurve("WRED drop probability", "wredProbability", { maxDropProbability: 35 }),
  secondCurve("WRED packet size", "wredPacketSize", { maxPacketSize: "3072B" }),
];
