import { describe, expect, test } from "vitest";
import { UNKNOWN } from "../../../schema/resources/declaration.js";
import { asCer, baseConfig, edgeConfig, withLines } from "../../support/lab.js";
import { findings } from "../../support/policy.js";

type Row = [name: string, profile: object, expected: string[], config?: string];

function check(rows: Row[]) {
  test.each(rows)("%s", (_, profile, expected, config = edgeConfig) =>
    expect(findings(profile, config)).toEqual(expected),
  );
}

const cer = asCer(edgeConfig);
const edgeWith = (lines: string) => withLines(lines, edgeConfig);
const ports = ["1/1"];
const policer = (more: object) => ({ port: "1/1", direction: "input", rate: "1Mbps", burst: "4KB", ...more });
const policers = (...matches: object[]) => ({
  rateLimits: Object.fromEntries(matches.map((match, index) => [`p${index}`, policer(match)])),
});
const group = (number: number, vlans: unknown[]) => ({ [`g${number}`]: { group: number, vlans } });
const bum = (more: object) => ({ bumRateLimits: { b: { ports, rate: "5120kbps", ...more } } });
const manyVlans = (count: number) =>
  policers(
    ...Array.from({ length: count }, (_, index) => ({
      vlan: index + 1,
      silence: ["UNKNOWN_VLAN", "VLAN_NOT_ON_PORT"],
    })),
  );
const withoutPriority = { policingMode: { priorityBased: false } };

describe("policing", () =>
  check([
    ["an ACL number between the ranges", policers({ acl: 200, silence: ["UNKNOWN_ACL"] }), ["error OUT_OF_RANGE"]],
    ["an ACL name with a space", policers({ acl: "a b" }), ["error INVALID_VALUE"]],
    ["an IPv4 name for an IPv6 ACL", policers({ acl: "web6" }), ["warning UNKNOWN_ACL"]],
    ["a VRF without an ACL", policers({ vrf: "red" }), ["error MISSING_KEY"]],
    ["a VRF that the router lacks", policers({ vrf: "blue", ipv6Acl: "web6" }), ["warning UNKNOWN_VRF"]],
    ["an outbound Layer 2 policer", policers({ acl: 410, direction: "output" }), ["warning UNSUPPORTED_PLATFORM"]],
    ["Layer 2 and IPv4 policers on a port", policers({ acl: 410 }, { acl: "web" }), ["error ACL_KINDS_CLASH"]],
    ["Layer 2 and IPv6 policers on a port", policers({ acl: 410 }, { ipv6Acl: "web6" }), []],
    [
      "an IPv4 policer beside a Layer 2 filter",
      policers({ acl: 10 }),
      ["error ACL_KINDS_CLASH", "warning ACL_FILTER_CONFLICT"],
      edgeWith("interface ethernet 1/1\n mac access-group 410 in"),
    ],
    [
      "a deny",
      policers({ acl: 40 }),
      ["warning ACL_DENY_BYPASS"],
      edgeWith("access-list 40 deny host 192.0.2.1\naccess-list 40 permit any"),
    ],
    [
      "a deny under a strict ACL",
      { ...policers({ acl: 40 }), strictAcls: { s: { ports } } },
      [],
      edgeWith("access-list 40 deny host 192.0.2.1\naccess-list 40 permit any"),
    ],
    ["a burst below one frame", policers({ burst: "1517B" }), ["warning BURST_BELOW_FRAME"]],
    ["a burst of one frame", policers({ burst: "1518B" }), []],
    [
      "a burst below a jumbo frame",
      policers({}),
      ["warning BURST_BELOW_FRAME"],
      edgeWith("default-max-frame-size 9216"),
    ],
    ["an undefined VLAN group", policers({ vlanGroup: 1 }), ["error UNDEFINED_REFERENCE"]],
    ["a VLAN group without a policer", { vlanGroups: group(1, [5]) }, ["warning UNUSED"]],
    [
      "a falling VLAN range",
      { ...policers({ vlanGroup: 1 }), vlanGroups: group(1, [5, "9-7"]) },
      ["error OUT_OF_RANGE"],
    ],
    [
      "a VLAN range beyond 4094",
      { ...policers({ vlanGroup: 1 }), vlanGroups: group(1, [5, "1-999999999"]) },
      ["error OUT_OF_RANGE"],
    ],
    [
      "a VLAN beside its group",
      { ...policers({ vlanGroup: 1 }, { vlan: 100 }), vlanGroups: group(1, ["99-101"]) },
      ["warning VLANS_OVERLAP"],
    ],
    ["3,960 VLAN policers without priorities", { ...manyVlans(3960), ...withoutPriority }, []],
    ["3,961 VLAN policers without priorities", { ...manyVlans(3961), ...withoutPriority }, ["error CAPACITY_EXCEEDED"]],
    [
      "a queue's policer without priorities",
      { ...policers({ priority: "q1" }), ...withoutPriority },
      ["warning PRIORITY_POLICING_OFF"],
    ],
    [
      "the same where it is not declared",
      withoutPriority,
      ["warning PRIORITY_POLICING_OFF"],
      edgeWith("interface ethernet 1/2\n rate-limit input priority q1 8144 64000"),
    ],
    [
      "a group over a VLAN policer that is not declared",
      { ...policers({ vlanGroup: 1 }), vlanGroups: group(1, [100]) },
      ["warning VLANS_OVERLAP"],
      edgeWith("interface ethernet 1/1\n rate-limit input vlan-id 100 8144 64000"),
    ],
    [
      "a copied-CPU rate of zero",
      { cpuCopyRateLimits: { c: { priority: 7, rate: "0bps" } } },
      ["warning ZERO_POLICER"],
    ],
    ["BUM on an MLX with 5.6", bum({ burst: "4KB" }), ["error UNSUPPORTED_FIRMWARE"], baseConfig],
    ["BUM on an MLX with 5.8", bum({ burst: "4KB" }), []],
    ["BUM with a burst on a CER", bum({ burst: "4KB" }), ["error UNSUPPORTED_PLATFORM"], cer],
    ["BUM below a 10G port's step", bum({ ports: ["2/1"], rate: "100kbps" }), ["error OUT_OF_RANGE"], cer],
    ["BUM shutdown on a 10G port", bum({ ports: ["2/1"], shutdown: true }), ["warning EARLY_SHUTDOWN"], cer],
    [
      "BUM beside a line for some of its traffic",
      bum({}),
      ["error POLICERS_OVERLAP"],
      withLines("interface ethernet 1/1\n rate-limit input broadcast 51200", cer),
    ],
    ["ARP with an undefined map", { arpRateLimit: { policyMap: "ghost" } }, ["warning UNDEFINED_REFERENCE"]],
  ]));

test.each<[string, string, boolean]>([
  ["permit ip any any", "permit tcp host 192.0.2.1 any eq 80", true],
  ["deny ip any any", "permit udp any any", true],
  ["permit ip 10.0.0.0 0.255.255.255 any", "permit tcp 10.1.0.0/16 host 192.0.2.1", true],
  ["permit tcp any any eq 80 log", "sequence 10 permit tcp host 192.0.2.1 any eq 80 priority 3", true],
  ["permit ip 10.1.0.0/16 any", "permit ip 10.0.0.0/8 any", false],
  ["permit ip 10.0.0.0 0.0.255.255 any", "permit ip host 10.1.0.1 any", false],
  ["permit tcp any any", "permit udp any any", false],
  ["permit tcp any any eq 80", "permit tcp any any", false],
  ["permit tcp any eq 80 any", "permit tcp any any eq 80", false],
  ["permit tcp any any", "permit tcp any any\n permit udp any any", false],
])("an ACL with %j shadows one with %j: %s", (first, second, isShadowed) => {
  const config = edgeWith(`ip access-list extended a\n ${first}\n!\nip access-list extended b\n ${second}`);
  expect(findings(policers({ acl: "a" }, { acl: "b" }), config).includes("warning ACL_SHADOWED")).toBe(isShadowed);
});

test("a policer for one queue does not shadow the rest of its ACL", () => {
  expect(findings(policers({ acl: 10, priority: "q1" }, { acl: 10 }), edgeConfig)).toEqual([]);
  expect(findings(policers({ acl: 10 }, { acl: 10, priority: "q1" }), edgeConfig)).toEqual(["warning ACL_SHADOWED"]);
});

const vlanPriority = (vlan: number, more = {}) => ({ vlanPriorities: { v: { vlans: [vlan], priority: 3, ...more } } });

describe("classification", () =>
  check([
    ["a map that nothing binds", { decodeMaps: { m: { field: "pcp", entries: [] } } }, ["warning UNBOUND"]],
    ["ports without a setting", { portClassifications: { c: { ports } } }, ["error MISSING_KEY"]],
    [
      "two resources with different settings of a port",
      { portClassifications: { a: { ports, priority: 1 }, b: { ports, useDei: true } } },
      [],
    ],
    [
      "two priorities of a port",
      { portClassifications: { a: { ports, priority: 1 }, b: { ports, priority: 2 } } },
      ["error TWO_OWNERS"],
    ],
    [
      "the customer's PCP on a tagged port",
      { portClassifications: { c: { ports, decodeCvlanPcp: true } } },
      ["warning NO_EFFECT"],
    ],
    ["the priority of a VLAN that the router lacks", vlanPriority(999), ["error UNKNOWN_SCOPE"]],
    ["the priority of a VLAN inside a VPLS", vlanPriority(300), ["error UNKNOWN_SCOPE"]],
    [
      "a forced VLAN on a CER",
      vlanPriority(100, { force: true }),
      ["error UNSUPPORTED_PLATFORM", "warning UNSUPPORTED_PLATFORM"],
      cer,
    ],
    [
      "trust on a VE that the router lacks",
      { tosPolicies: { t: { ves: [21], trust: "dscp" } } },
      ["error UNKNOWN_SCOPE"],
    ],
    [
      "marks that are not encoded",
      { tosPolicies: { t: { ports, mark: "cos" } }, encodePolicies: { e: { field: "pcp", disabledPorts: ["1/2"] } } },
      ["warning NO_EFFECT"],
    ],
    ["a table of seven values", { tosMaps: { cosDscp: [0, 1, 2, 3, 4, 5, 6] } }, ["error INVALID_VALUE"]],
    ["extended mode on an MLX", { extendedQosMode: {} }, ["error UNSUPPORTED_PLATFORM"]],
    ["extended mode off on an MLX", { extendedQosMode: { enabled: false } }, []],
  ]));

const mixed = { portSchedulers: { s: { ports, scheduler: "mixed", weights: { 4: 5, 3: 4, 2: 3, 1: 2, 0: 1 } } } };
const shaper = (more: object) => ({ portShapers: { s: { ports, ...more } } });
const fourQueues = { tmQueues: { count: 4 } };

describe("queueing", () =>
  check([
    ["strict queues without shapers", mixed, ["warning STRICT_UNSHAPED"]],
    ["strict queues with shapers", { ...mixed, ...shaper({ priorities: { 7: "1Gbps", 6: "1Gbps", 5: "1Gbps" } }) }, []],
    [
      "a missing weight",
      { portSchedulers: { s: { ...mixed.portSchedulers.s, scheduler: "weighted" } } },
      ["error MISSING_KEY"],
    ],
    ["unknown weights", { portSchedulers: { s: { ports, scheduler: "weighted", weights: UNKNOWN } } }, []],
    [
      "a weight on a strict queue",
      { portSchedulers: { s: { ports, scheduler: "strict", weights: { 7: 1 } } } },
      ["error CONFLICTING_KEYS"],
    ],
    ["a profile on an MLX", { portSchedulers: { s: { ports, profile: "WRR0" } } }, ["error UNSUPPORTED_PLATFORM"]],
    ["a shaper in the erratic band", shaper({ rate: "100Mbps" }), ["warning SHAPER_ERRATIC"]],
    ["the same on a 1G module", shaper({ ports: ["2/1"], rate: "100Mbps" }), []],
    ["a shaper at the port's speed", shaper({ rate: "10Gbps" }), []],
    [
      "a priority above its port's shaper",
      shaper({ rate: "1Gbps", priorities: { 3: "2Gbps" } }),
      ["warning NO_EFFECT"],
    ],
    ["a shaper on a CER", shaper({ rate: "100Mbps" }), ["warning UNIT_IN_DOUBT"], cer],
    [
      "WRED on a fifth queue of four",
      { ...fourQueues, wredProfiles: { w: { queueType: 4 } } },
      ["warning FOUR_QUEUES"],
    ],
    [
      "WRED values on a queue that is not enabled",
      { wredProfiles: { w: { queueType: 1, enabled: false, averagingWeight: 4 } } },
      ["warning NO_EFFECT"],
    ],
    [
      "pools without a module that has them",
      { bufferPools: { bronze: 50 } },
      ["warning UNSUPPORTED_MODULE"],
      "module 1 ni-mlx-4-port-10g\n",
    ],
    ["a CPU rate above 1G", { cpuPort: { rate: "2Gbps" } }, ["error OUT_OF_RANGE"], cer],
  ]));

const flood = (named: string[], more = {}) => ({ ports: named, bestEffort: "10Mbps", ...more });
const stream = (...bindings: object[]) => ({ multicastPolicyMaps: { hd: { cir: "8Mbps", bindings } } });

describe("multicast", () =>
  check([
    ["a whole traffic manager", { multicastShapers: { a: flood(["1/1-1/4"]) } }, []],
    ["a part of one", { multicastShapers: { a: flood(["1/1"]) } }, ["warning SHARED_TRAFFIC_MANAGER"]],
    ["one with a LAG in it", { multicastShapers: { a: flood(["1/5-1/8"]) } }, []],
    [
      "only a LAG's secondary",
      { multicastShapers: { a: flood(["1/7"]) } },
      ["error LAG_SECONDARY_PORT", "warning SHARED_TRAFFIC_MANAGER"],
    ],
    [
      "two owners of one",
      { multicastShapers: { a: flood(["1/1-1/4"]), b: flood(["1/2"], { bestEffort: "20Mbps" }) } },
      ["error TWO_OWNERS"],
    ],
    [
      "a rate of zero",
      { multicastShapers: { a: flood(["1/1-1/4"], { bestEffort: "0kbps" }) } },
      ["warning ZERO_POLICER"],
    ],
    [
      "a rate beyond its ports",
      { multicastShapers: { a: flood(["1/1-1/4"], { bestEffort: "41Gbps" }) } },
      ["warning RATE_ABOVE_PORT_SPEED"],
    ],
    ["a map without streams", stream(), ["warning UNBOUND"]],
    ["a VPLS with another ID", stream({ vpls: "initech", vplsId: 31, acl: 10 }), ["error UNKNOWN_SCOPE"]],
    ["a VRF that the router lacks", stream({ vrf: "blue", acl: 10 }), ["error UNKNOWN_SCOPE"]],
    ["a binding in two places", stream({ vlan: 100, vrf: "red", acl: 10 }), ["error CONFLICTING_KEYS"]],
    [
      "a tuning keyword that breaks out",
      { multicastTuning: { commands: { "a\nreload": [1] } } },
      ["error INVALID_NAME"],
      cer,
    ],
    [
      "a tuning operand that breaks out",
      { multicastTuning: { commands: { a: ["1 ?"] } } },
      ["error INVALID_VALUE"],
      cer,
    ],
  ]));

const gold = { hqosTemplates: { gold: { level: 3 } } };
const tree = (node: object, more = {}) => ({ hqosPolicies: { t: { ports: ["1/3"], children: { a: node }, ...more } } });

describe("HQoS", () =>
  check([
    ["a template that a tree uses", { ...gold, ...tree({ vlan: 100, use: "gold" }) }, []],
    ["a template that nothing uses", gold, ["warning UNUSED"]],
    [
      "an undefined template",
      tree({ vlan: 100, use: "gold" }),
      ["error HQOS_UNKNOWN_NODE", "error UNDEFINED_REFERENCE"],
    ],
    [
      "a template and a rate",
      { ...gold, ...tree({ vlan: 100, use: "gold", rate: "1Gbps" }) },
      ["error CONFLICTING_KEYS"],
    ],
    [
      "an override inside a template",
      { ...gold, ...tree({ vlan: 100, use: "gold" }, { overrides: { "1/3": { "a.q3": { rate: "1Mbps" } } } }) },
      [],
    ],
    [
      "an override of no node in it",
      { ...gold, ...tree({ vlan: 100, use: "gold" }, { overrides: { "1/3": { "a.q9": { rate: "1Mbps" } } } }) },
      ["error HQOS_UNKNOWN_NODE"],
    ],
    [
      "a match in a template",
      { hqosTemplates: { g: { level: 2, children: { a: { vlan: 100 } }, silence: ["UNUSED"] } } },
      ["error CONFLICTING_KEYS"],
    ],
    ["a strict queue without a shaper", tree({ vlan: 100, scheduler: "mixed" }), ["warning STRICT_UNSHAPED"]],
    ["a strict queue with one", tree({ vlan: 100, scheduler: "mixed", queues: { 3: { rate: "2Mbps" } } }), []],
    [
      "settings of an omitted queue",
      tree({ vlan: 100, omitQueues: [3], queues: { 3: { rate: "2Mbps" } } }),
      ["error CONFLICTING_KEYS"],
    ],
  ]));

describe("LAGs and silence", () =>
  check([
    ["a LAG by its name", policers({ port: "lag to core" }), []],
    ["a LAG beside its primary", policers({ port: "lag to core" }, { port: "1/8" }), ["error TWO_OWNERS"]],
    ["a LAG that the router lacks", policers({ port: "lag to edge" }), ["error UNKNOWN_LAG"]],
    ["a silenced warning", policers({ burst: "1KB", silence: ["BURST_BELOW_FRAME"] }), []],
    [
      "silence for another object",
      policers({ burst: "1KB" }, { vlan: 100, silence: ["BURST_BELOW_FRAME"] }),
      ["warning BURST_BELOW_FRAME"],
    ],
    ["silence for an error", policers({ port: "1/9", silence: ["UNKNOWN_PORT"] }), ["error UNKNOWN_PORT"]],
    ["a misspelt code", policers({ silence: ["UNKOWN_VLAN"] }), ["error INVALID_VALUE"]],
  ]));

test("ranges cannot multiply without limit", () => {
  const wide = Array.from({ length: 200 }, (_, group) => [`g${group}`, { group, vlans: ["1-4094"] }]);
  expect(() => findings({ vlanGroups: Object.fromEntries(wide) })).toThrow(/the limit is 500,000/);
});
