import type { HqosNode, HqosOverride, HqosPolicySpec, HqosTemplateSpec } from "../../../schema/resources/hqos.js";
import type { Profile } from "../../../schema/policy/policy-file.js";
import { sample, type Samples } from "./sample.js";

const RATES = ["70Mbps", "110Mbps"] as const;
const BURSTS = ["48KB", "96KB"] as const;
const NAMES = ["retail", "wholesale"] as const;
const SCHEDULER = "scheduler-policy {name:word}; level {depth:level-0|level-1|level-2|level-3}";
const FLOW = "scheduler-flow {name:word}; scheduler-input {input}";
const CHILD = "scheduler-policy {child:word}";
const MAP = "hqos-map {path:word}";

const template = (spec: HqosTemplateSpec, name = "retail"): Profile => ({ hqosTemplates: { [name]: spec } });
const service = (name: string) => template({ level: 3, rate: "70Mbps" }, name);
const queue = (spec: Partial<HqosTemplateSpec>, name?: string) => template({ level: "queue", ...spec }, name);
const weights = (first: number) => ({ 0: { weight: first }, 1: { weight: 13 }, 2: { weight: 17 }, 3: { weight: 23 } });

function tree(acme: HqosNode = {}, root: HqosPolicySpec = {}, name = "retail"): Profile {
  const children = { acme: { vlan: 200, ...acme } };
  return { hqosPolicies: { [name]: { ports: ["1/3"], scheduler: "strict", children, ...root } } };
}

const override = (acme: HqosOverride) => tree({}, { overrides: { "1/3": { acme } } });
const removal = { isOnlyTyped: true, endIsRedundant: true };

export const hqosSamples: Samples = {
  schedulerPolicy: [sample("global", `hqos, ${SCHEDULER}`, NAMES, service, { opensBlock: true })],
  queuePolicy: [
    sample("global", "hqos, queue-policy {name:word};", NAMES, (name) => queue({ rate: "70Mbps" }, name), {
      opensBlock: true,
    }),
  ],
  hqosShaper: [
    sample("hqos-policy", "shaper-rate; {rate@kbps}", RATES, (rate) => queue({ rate })),
    sample("hqos-policy", "shaper-burst-size; {size@KB}", BURSTS, (burst) => queue({ rate: "70Mbps", burst })),
  ],
  schedulerType: [
    sample("hqos-policy", "scheduler-type; {mode:strict|weighted}", ["weighted", "strict"] as const, (scheduler) =>
      template({ level: 3, scheduler }),
    ),
  ],
  mixedScheduler: [
    sample("hqos-policy", "scheduler-type; {mode:mixed}", NAMES, (name) =>
      template({ level: 3, scheduler: "mixed" }, name),
    ),
  ],
  otherScheduler: [
    sample(
      "hqos-policy",
      "scheduler-type-other; {mode:strict|weighted|mixed}",
      ["weighted", "mixed"] as const,
      (scheduler) => template({ level: "other", scheduler }),
    ),
  ],
  flow: [
    sample("hqos-policy", `${FLOW}, ${CHILD}`, ["voice", "video"], (flow) =>
      template({ level: 3, queues: { 3: { flow } } }),
    ),
  ],
  weightedFlow: [
    sample("hqos-policy", `${FLOW}, weight {share}, ${CHILD}`, [9, 11], (first) =>
      template({ level: 3, queues: weights(first) }),
    ),
  ],
  servicePolicy: [sample("port", "hqos, service-policy, output; {name:word}", NAMES, (name) => tree({}, {}, name))],
  hqosMatch: [
    sample("port", [`${MAP}; match vlan {id}`, `${MAP}; match vlan {id}, isid {service}`], [200, 100], (vlan) =>
      tree({ vlan }),
    ),
    sample("port", [`${MAP}; match vlan {id}, isid {service}`, `${MAP}; match vlan {id}`], [7001, 7003], (isid) =>
      tree({ isid }),
    ),
  ],
  hqosInnerMatch: [
    sample("port", `${MAP}; match vlan {outer}, inner-vlan {inner}`, [71, 73], (innerVlan) => tree({ innerVlan })),
  ],
  hqosOtherMatch: [
    sample("port", "hqos-map, {path:word}; match other", ["rest", "spare"], (flow) => tree({}, { other: { flow } })),
  ],
  hqosRateOverride: [
    sample("port", "hqos-map, {path:word}; shaper-rate {rate@kbps}", RATES, (rate) => override({ rate })),
  ],
  hqosBurstOverride: [
    sample("port", "hqos-map, {path:word}; shaper-burst-size {size@KB}", BURSTS, (burst) => override({ burst })),
  ],
  hqosRemoval: [
    sample("global", `no hqos, ${SCHEDULER}`, NAMES, service, removal),
    sample("port", "no hqos, service-policy, output, {name:word}", NAMES, (name) => tree({}, {}, name), removal),
    sample("port", `no, ${MAP}, match vlan {id}`, [200, 100], (vlan) => tree({ vlan }), removal),
  ],
};
