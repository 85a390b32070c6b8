import type { RateLimitSpec } from "../../../schema/resources/policing.js";
import type { Profile } from "../../../schema/policy/policy-file.js";
import { type Sample, sample, type Samples, TWO_PORTS } from "./sample.js";

const RATES = ["70Mbps", "110Mbps"] as const;
const START = "rate-limit, {direction:input|output}";
const QUEUE = "priority {queue:q0|q1|q2|q3}";
const TRAFFIC = "broadcast|unknown-unicast|multicast";
const BUM = `rate-limit, input, {traffic:${TRAFFIC}} [{second:${TRAFFIC}}] [{third:${TRAFFIC}}]`;
const BUCKETS = "cir {rate@bps}; cbs {burst@bytes}, eir {excess-rate@bps}, ebs {excess-burst@bytes}";
const MARKS = ["dp", "priority", "dscp", "pcp", "exp"].map((field) => `[excess-${field} {${field}}]`).join(", ");

const meter = (name: string, cir = "70Mbps"): Profile => ({ policyMaps: { [name]: { cir, cbs: "96KB" } } });
const group = (number: number, ...vlans: string[]): Profile => ({ vlanGroups: { shops: { group: number, vlans } } });

function policer(starts: string | string[], match: Partial<RateLimitSpec>, definitions: Profile = {}): Sample {
  const lines = [starts]
    .flat()
    .flatMap((start) => [`${start}; {rate@bps}, {burst@bits}`, `${start}; policy-map {name:word}`]);
  const policy = (rate: string): Profile => ({
    ...definitions,
    rateLimits: { customer: { port: "1/3", direction: "input", rate, burst: "96KB", ...match } },
  });
  return sample("port", lines, RATES, policy, { defaults: ["exceed-action drop", "color-blind"] });
}

export const policingSamples: Samples = {
  policyMap: [sample("global", "policy-map {name:word}", ["gold", "silver"], meter, { opensBlock: true })],
  singleBucket: [
    sample("policy-map", "cir {rate@bps}; cbs {burst@bytes}", RATES, (cir) => meter("gold", cir), {
      defaults: ["color-blind", "eir 0 ebs 0"],
    }),
  ],
  twoBuckets: [
    sample(
      "policy-map",
      [BUCKETS, `${BUCKETS}, ${MARKS}`],
      [{ cir: "70Mbps" }, { cir: "110Mbps", excess: { priority: 2, dscp: 18 } }],
      (spec) => ({ policyMaps: { gold: { cbs: "96KB", eir: "45Mbps", ebs: "160KB", ...spec } } }),
      { defaults: ["color-blind"] },
    ),
  ],
  policer: [policer(START, {}), policer(START, { direction: "output" })],
  matchingPolicer: [
    policer([`${START}, vlan-id {vlan}`, `${START}, ${QUEUE}`], { vlan: 200 }),
    policer([`${START}, ${QUEUE}`, `${START}, vlan-id {vlan}`], { priority: "q2" }),
  ],
  vlanPriorityPolicer: [policer(`${START}, ${QUEUE}, vlan-id {vlan}`, { vlan: 200, priority: "q2" })],
  aclPolicer: [policer("rate-limit, input, access-group {acl}", { acl: 30 })],
  chassisAclPolicer: [
    policer([`${START}, access-group {acl}, ${QUEUE}`, "rate-limit, output, access-group {acl}"], {
      acl: 30,
      priority: "q2",
    }),
  ],
  layer2Policer: [policer("rate-limit, input, access-group {acl}", { acl: 420 })],
  namedAclPolicer: [
    policer([`${START}, access-group name ipv4 {acl:word}, [${QUEUE}]`], { acl: "web", priority: "q2" }),
  ],
  ipv6Policer: [
    policer([`${START}, access-group name ipv6 {acl:word}, [${QUEUE}]`], { ipv6Acl: "web6", priority: "q2" }),
  ],
  vrfPolicer: [policer("rate-limit, input, vrf {vrf:word}, access-group {acl}", { acl: 30, vrf: "red" })],
  strictAcl: [
    sample("port", "rate-limit; strict-acl", TWO_PORTS, (port) => ({ strictAcls: { edge: { ports: [port] } } })),
  ],
  vlanGroup: [
    sample("global", "rl-vlan-group {number}", [17, 23], (number) => group(number, "200-201"), { opensBlock: true }),
    sample("rl-vlan-group", "vlan; {members:text}", [["200-201"], ["100", "200"]], (vlans: string[]) =>
      group(17, ...vlans),
    ),
  ],
  groupPolicer: [policer("rate-limit, input, group {number}", { vlanGroup: 17 }, group(17, "100", "200"))],
  groupPriorityPolicer: [
    policer(`rate-limit, input, group {number}, ${QUEUE}`, { vlanGroup: 17, priority: "q2" }, group(17, "100", "200")),
  ],
  fixedBum: [
    sample("port", `${BUM}; {rate@bps}, [{shutdown:shutdown}]`, ["15.36Mbps", "25.6Mbps"], (rate) => ({
      bumRateLimits: { storm: { ports: ["1/2"], rate, shutdown: true } },
    })),
  ],
  chassisBum: [
    sample("port", `${BUM}; {rate@bps}, {burst@bits}`, RATES, (rate) => ({
      bumRateLimits: { storm: { ports: ["1/2"], rate, burst: "96KB" } },
    })),
  ],
  arpPolicer: [
    sample("global", "ip, rate-limit, arp; policy-map {name:word}", ["gold", "silver"], (name) => ({
      ...meter(name),
      arpRateLimit: { policyMap: name },
    })),
  ],
  cpuCopyPolicer: [
    sample("global", "rl-cpu-copy, {priority}; {rate@bps}", RATES, (rate) => ({
      cpuCopyRateLimits: { sflow: { priority: 4, rate } },
    })),
  ],
  priorityPolicing: [
    sample("qos-policy", "rate-limit, internal-priority-based", [false, true], (priorityBased) => ({
      policingMode: { priorityBased },
    })),
    sample("global", "qos-policy", [false, true], (priorityBased) => ({ policingMode: { priorityBased } }), {
      opensBlock: true,
    }),
  ],
};
