import type {
  BumRateLimitSpec,
  BumTraffic,
  ExcessActions,
  PolicyMapSpec,
  RateLimitSpec,
} from "../../../schema/resources/policing.js";
import type { Profile } from "../../../schema/policy/policy-file.js";
import { type Bench, type FormName, NAME, type Probe, probe } from "../probe.js";
import { pick, subsetsOf } from "./subsets.js";

type Match = Partial<RateLimitSpec>;

const GROUP = 99;
const committed = { cir: "20Mbps", cbs: "32KB" };
const twoBuckets = { ...committed, eir: "12Mbps", ebs: "48KB" };

const policyMap = (spec: PolicyMapSpec): Profile => ({ policyMaps: { [NAME]: spec } });
const group = (...vlans: string[]): Profile => ({ vlanGroups: { [NAME]: { group: GROUP, vlans } } });

/** Adds a policer, and changes its rate. */
function policers({ port }: Bench, match: Match, definitions: Profile = {}): Profile[] {
  return ["20Mbps", "30Mbps"].map((rate) => ({
    ...definitions,
    rateLimits: { [NAME]: { port, direction: "input", rate, burst: "32KB", ...match } },
  }));
}

function policer(
  name: string,
  form: FormName,
  matchOn: (bench: Bench) => Match,
  ...needs: Required<Probe>["needs"]
): Probe {
  return probe(name, [form], (bench) => policers(bench, matchOn(bench)), { needs });
}

function groupPolicer(name: string, form: FormName, match: Match): Probe {
  return probe(name, [form], (bench) => policers(bench, { vlanGroup: GROUP, ...match }, group(`${bench.matchedVlan}`)));
}

function bum(name: string, form: FormName, ...stages: Omit<BumRateLimitSpec, "ports">[]): Probe {
  return probe(name, [form], ({ ports }) =>
    stages.map((stage) => ({ bumRateLimits: { [NAME]: { ports, ...stage } } })),
  );
}

export const policingProbes: readonly Probe[] = [
  probe("policy map", ["policyMap", "singleBucket"], () =>
    [{}, committed, { ...committed, cir: "30Mbps" }, {}].map(policyMap),
  ),
  probe("policy map with two buckets", ["twoBuckets"], () =>
    [
      twoBuckets,
      { ...twoBuckets, excess: { priority: 1, dscp: 10 } },
      { ...twoBuckets, excess: { dropPrecedence: 1 } },
      {},
    ].map(policyMap),
  ),
  probe("excess PCP and EXP", ["twoBuckets"], () => [policyMap({ ...twoBuckets, excess: { pcp: 1, exp: 2 } })], {
    family: "fixed",
  }),

  policer("input policer", "policer", () => ({})),
  policer("output policer", "policer", () => ({ direction: "output" })),
  probe("policer with a policy map", ["policer"], ({ port }) => [
    { ...policyMap(committed), rateLimits: { [NAME]: { port, direction: "input", policyMap: NAME } } },
  ]),
  policer("queue policer", "matchingPolicer", () => ({ priority: "q1" })),
  policer("VLAN policer", "matchingPolicer", ({ matchedVlan }) => ({ vlan: matchedVlan })),
  policer("output VLAN policer", "matchingPolicer", ({ matchedVlan }) => ({ vlan: matchedVlan, direction: "output" })),
  policer("VLAN and queue policer", "vlanPriorityPolicer", ({ matchedVlan }) => ({
    vlan: matchedVlan,
    priority: "q1",
  })),
  policer("ACL policer", "aclPolicer", ({ acl }) => ({ acl }), "acl"),
  policer("output ACL policer", "chassisAclPolicer", ({ acl }) => ({ acl, direction: "output" }), "acl"),
  policer("ACL and queue policer", "chassisAclPolicer", ({ acl }) => ({ acl, priority: "q1" }), "acl"),
  policer("Layer 2 ACL policer", "layer2Policer", ({ layer2Acl }) => ({ acl: layer2Acl }), "layer2Acl"),
  policer("named ACL policer", "namedAclPolicer", ({ namedAcl }) => ({ acl: namedAcl }), "namedAcl"),
  policer("IPv6 ACL policer", "ipv6Policer", ({ ipv6Acl }) => ({ ipv6Acl }), "ipv6Acl"),
  policer("VRF policer", "vrfPolicer", ({ acl, vrf }) => ({ acl, vrf }), "acl", "vrf"),
  probe("strict ACL", ["strictAcl"], ({ ports }) => [{ strictAcls: { [NAME]: { ports } } }]),

  probe("VLAN group", ["vlanGroup"], () => [group("3901-3903"), group("3901-3902", "3905")]),
  groupPolicer("VLAN group policer", "groupPolicer", {}),
  groupPolicer("VLAN group and queue policer", "groupPriorityPolicer", { priority: "q1" }),

  bum("BUM policer", "fixedBum", { rate: "5.12Mbps" }, { rate: "10.24Mbps", shutdown: true }),
  bum("broadcast policer", "fixedBum", { rate: "5.12Mbps", traffic: ["broadcast"] }),
  bum("BUM policer with a burst", "chassisBum", { rate: "20Mbps", burst: "32KB" }, { rate: "30Mbps", burst: "32KB" }),
  bum("broadcast policer with a burst", "chassisBum", { rate: "20Mbps", burst: "32KB", traffic: ["broadcast"] }),

  probe("ARP policer", ["arpPolicer"], () => [{ ...policyMap(committed), arpRateLimit: { policyMap: NAME } }]),
  probe("copied-CPU policer", ["cpuCopyPolicer"], () =>
    ["20Mbps", "30Mbps"].map((rate) => ({ cpuCopyRateLimits: { [NAME]: { priority: 1, rate } } })),
  ),
  probe("priority-based policing", ["priorityPolicing"], () => [{ policingMode: { priorityBased: false } }], {
    disturbs: /^rate-limit .*\bpriority\b/,
  }),
];

// The variants: each is sent twice, with all numbers of a line distinct and all changed, so a dialect can tell them
// apart.

const METERS = [
  { rate: "23Mbps", burst: "40KB" },
  { rate: "37Mbps", burst: "56KB" },
] as const;

const BUCKETS = [
  { cir: "23Mbps", cbs: "40KB", eir: "13Mbps", ebs: "72KB" },
  { cir: "37Mbps", cbs: "56KB", eir: "17Mbps", ebs: "88KB" },
] as const;

/** Each DSCP value carries its drop precedence, as a CES or CER demands. */
const MARKS = [
  { dropPrecedence: 1, dscp: 18, priority: 2, pcp: 4, exp: 5 },
  { dropPrecedence: 3, dscp: 38, priority: 4, pcp: 6, exp: 7 },
] as const satisfies ExcessActions[];

const SAMPLES = [0, 1] as const;

interface Traffic {
  readonly name: string;
  /** For input without a queue, and for any other policer. */
  readonly forms: readonly [FormName, FormName];
  readonly needs?: Probe["needs"];
  readonly isInputOnly?: boolean;
  match(bench: Bench, sample: 0 | 1): Match;
}

const inVrf = (traffic: Traffic): Traffic => ({
  name: `${traffic.name} in a VRF`,
  forms: ["vrfPolicer", "vrfPolicer"],
  needs: [...(traffic.needs ?? []), "vrf"],
  isInputOnly: true,
  match: (bench, sample) => ({ ...traffic.match(bench, sample), vrf: bench.vrf }),
});

const ACLS: readonly Traffic[] = [
  { name: "an ACL", forms: ["aclPolicer", "chassisAclPolicer"], needs: ["acl"], match: ({ acl }) => ({ acl }) },
  {
    name: "a named ACL",
    forms: ["namedAclPolicer", "namedAclPolicer"],
    needs: ["namedAcl"],
    match: ({ namedAcl }) => ({ acl: namedAcl }),
  },
  {
    name: "an IPv6 ACL",
    forms: ["ipv6Policer", "ipv6Policer"],
    needs: ["ipv6Acl"],
    match: ({ ipv6Acl }) => ({ ipv6Acl }),
  },
];

const TRAFFIC: readonly Traffic[] = [
  { name: "the port", forms: ["policer", "matchingPolicer"], match: () => ({}) },
  {
    name: "a VLAN",
    forms: ["matchingPolicer", "vlanPriorityPolicer"],
    match: ({ matchedVlan, otherVlan }, sample) => ({ vlan: sample === 0 ? matchedVlan : otherVlan }),
  },
  ...ACLS,
  ...ACLS.map(inVrf),
  {
    name: "a VLAN group",
    forms: ["groupPolicer", "groupPriorityPolicer"],
    isInputOnly: true,
    match: (_, sample) => ({ vlanGroup: GROUP - sample }),
  },
];

/** A policy map is a definition, so only the probe with one needs `--beyond-port`. */
function policerVariants(traffic: Traffic, direction: RateLimitSpec["direction"], hasQueue: boolean): Probe[] {
  const stage = (bench: Bench, sample: 0 | 1, meter: Match): Profile => {
    const match = traffic.match(bench, sample);
    const queue: Match = hasQueue ? { priority: sample === 0 ? "q2" : "q3" } : {};
    return {
      ...(match.vlanGroup && { vlanGroups: { [NAME]: { group: match.vlanGroup, vlans: [bench.matchedVlan] } } }),
      ...(meter.policyMap && policyMap(committed)),
      rateLimits: { [NAME]: { port: bench.port, direction, ...match, ...queue, ...meter } },
    };
  };
  const isPlain = !hasQueue && (direction === "input" || !traffic.needs);
  const name = `${direction} policer for ${traffic.name}${hasQueue ? " and a queue" : ""}`;
  const variant = (suffix: string, meterOf: (sample: 0 | 1) => Match): Probe =>
    probe(
      name + suffix,
      [traffic.forms[isPlain ? 0 : 1]],
      (bench) => SAMPLES.map((sample) => stage(bench, sample, meterOf(sample))),
      { needs: traffic.needs },
    );
  return [variant("", (sample) => METERS[sample]), variant(", with a policy map", () => ({ policyMap: NAME }))];
}

function excessVariant(actions: readonly (keyof ExcessActions)[]): Probe {
  // The rules warn of these on an MLX or XMR, which is thought to refuse them.
  const isFixedOnly =
    actions.includes("pcp") ||
    actions.includes("exp") ||
    (actions.includes("dropPrecedence") && actions.includes("priority"));
  const stageOf = (sample: 0 | 1): Profile =>
    policyMap({ ...BUCKETS[sample], ...(actions.length > 0 && { excess: pick(MARKS[sample], actions) }) });
  return probe(
    `policy map that marks ${actions.join(", ") || "nothing"}`,
    ["twoBuckets"],
    () => [...SAMPLES.map(stageOf), policyMap({})],
    { family: isFixedOnly ? "fixed" : undefined },
  );
}

function bumVariants(traffic: BumTraffic[]): Probe[] {
  const name = `policer for ${traffic.join(", ")}`;
  const rates = ["7.68Mbps", "12.8Mbps"];
  return [
    bum(name, "fixedBum", ...rates.map((rate) => ({ traffic, rate }))),
    bum(`${name}, with shutdown`, "fixedBum", ...rates.map((rate) => ({ traffic, rate, shutdown: true }))),
    bum(`${name}, with a burst`, "chassisBum", ...METERS.map((meter) => ({ traffic, ...meter }))),
  ];
}

export const policingVariants: readonly Probe[] = [
  probe("policy map with one bucket", ["singleBucket"], () => BUCKETS.map(({ cir, cbs }) => policyMap({ cir, cbs }))),
  ...subsetsOf(["dropPrecedence", "dscp", "priority", "pcp", "exp"] as const).map(excessVariant),
  probe("another VLAN group", ["vlanGroup"], () =>
    [["3811-3874"], ["3721"], ["3731", "3743"]].map((vlans) => ({
      vlanGroups: { [NAME]: { group: GROUP - 1, vlans } },
    })),
  ),
  ...TRAFFIC.flatMap((traffic) =>
    (traffic.isInputOnly ? (["input"] as const) : (["input", "output"] as const)).flatMap((direction) =>
      [false, true].flatMap((hasQueue) => policerVariants(traffic, direction, hasQueue)),
    ),
  ),
  ...subsetsOf<BumTraffic>(["broadcast", "unknown-unicast", "multicast"]).slice(1).flatMap(bumVariants),
  probe("another copied-CPU policer", ["cpuCopyPolicer"], () => [
    { cpuCopyRateLimits: { [NAME]: { priority: 2, rate: "23Mbps" } } },
  ]),
];
