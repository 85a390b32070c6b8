import type { HqosNode, HqosOverride, HqosPolicySpec, HqosTemplateSpec } from "../../../schema/resources/hqos.js";
import type { Profile } from "../../../schema/policy/policy-file.js";
import { type Bench, type FormName, NAME, type Probe, probe } from "../probe.js";

/** A probe of a template that is bound to no port, so that a form can be tried with few other commands. */
function template(name: string, targets: FormName[], ...stages: HqosTemplateSpec[]): Probe {
  return probe(name, targets, () => stages.map((stage) => ({ hqosTemplates: { [NAME]: stage } })));
}

/** One service on the port. The root is strict, and so needs no weight. */
function tree({ ports, matchedVlan }: Bench, service: HqosNode = {}, root: HqosPolicySpec = {}): Profile {
  const children = { a: { vlan: matchedVlan, ...service } };
  return { hqosPolicies: { [NAME]: { ports, scheduler: "strict", children, ...root } } };
}

function override(name: string, form: FormName, ...stages: HqosOverride[]): Probe {
  return probe(name, [form], (bench) => stages.map((a) => tree(bench, {}, { overrides: { [bench.port]: { a } } })));
}

const weights = (first: number): HqosTemplateSpec["queues"] => ({
  0: { weight: first },
  1: { weight: 2 },
  2: { weight: 3 },
  3: { weight: 4 },
});

export const hqosProbes: readonly Probe[] = [
  template("HQoS queue policy", ["queuePolicy", "hqosRemoval"], { level: "queue" }),
  template(
    "HQoS shaper",
    ["hqosShaper"],
    { level: "queue", rate: "20Mbps", burst: "16KB" },
    { level: "queue", rate: "30Mbps", burst: "32KB" },
    { level: "queue" },
  ),
  template(
    "HQoS scheduler policy",
    ["schedulerPolicy", "schedulerType", "flow"],
    { level: 3 },
    { level: 3, scheduler: "weighted" },
  ),
  template("HQoS mixed scheduler", ["mixedScheduler"], { level: 3 }, { level: 3, scheduler: "mixed" }),
  template("HQoS weights", ["weightedFlow"], { level: 3, queues: weights(5) }, { level: 3, queues: weights(6) }),
  template("HQoS other-traffic scheduler", ["otherScheduler"], { level: "other" }),
  probe("HQoS tree on the port", ["servicePolicy", "hqosMatch"], (bench) => [
    tree(bench, { rate: "20Mbps" }),
    tree(bench, { rate: "30Mbps" }),
  ]),
  probe("HQoS I-SID match", ["hqosMatch"], (bench) => [tree(bench, { isid: 1000 })]),
  probe("HQoS inner VLAN match", ["hqosInnerMatch"], (bench) =>
    [3901, 3902].map((innerVlan) => tree(bench, { innerVlan })),
  ),
  probe("HQoS other-traffic match", ["hqosOtherMatch"], (bench) => [tree(bench, {}, { other: { flow: "rest" } })]),
  override("HQoS rate on the port", "hqosRateOverride", { rate: "20Mbps" }, { rate: "30Mbps" }),
  override("HQoS burst on the port", "hqosBurstOverride", { burst: "16KB" }, { burst: "32KB" }),
];

export const hqosVariants: readonly Probe[] = [
  // A router may print a default after whichever line is a block's last.
  template(
    "HQoS shaper without a burst",
    ["hqosShaper"],
    { level: "queue", rate: "23Mbps" },
    { level: "queue", rate: "37Mbps" },
  ),
  template(
    "other HQoS weights",
    ["weightedFlow"],
    { level: 3, queues: { 0: { weight: 11 }, 1: { weight: 13 }, 2: { weight: 17 }, 3: { weight: 19 } } },
    { level: 3 },
  ),
  ...(["weighted", "mixed"] as const).map((scheduler) =>
    template(`${scheduler} HQoS other-traffic scheduler`, ["otherScheduler"], { level: "other", scheduler }),
  ),
  probe("HQoS match of another VLAN", ["hqosMatch"], (bench) => [
    tree(bench, { vlan: bench.otherVlan }),
    tree(bench, { vlan: bench.otherVlan, isid: 2003 }),
  ]),
  probe("HQoS inner match in another VLAN", ["hqosInnerMatch"], (bench) => [
    tree(bench, { vlan: bench.otherVlan, innerVlan: 3907 }),
  ]),
];
