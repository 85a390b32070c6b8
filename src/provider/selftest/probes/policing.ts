import type { BumRateLimitSpec, PolicyMapSpec, RateLimitSpec } from "../../../schema/specs/policing.js";
import type { Profile } from "../../../schema/specs/policy.js";
import { type Bench, type FormName, NAME, type Probe, probe } from "../probe.js";

type Match = Partial<RateLimitSpec>;

const GROUP = 99;
const committed = { cir: "20Mbps", cbs: "32KB" };
const twoBuckets = { ...committed, eir: "20Mbps", ebs: "32KB" };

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
  probe("excess PCP and EXP", ["twoBuckets"], () => [policyMap({ ...twoBuckets, excess: { pcp: 1, exp: 1 } })], {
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
