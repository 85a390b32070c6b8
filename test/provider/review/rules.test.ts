import { expect, test } from "vitest";
import { toLines } from "../../../provider/model/command.js";
import { commandsOf, plan } from "../../../provider/plan/plan.js";
import { review } from "../../../provider/review/review.js";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { UNKNOWN } from "../../../schema/resources/declaration.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { baseConfig, withLines } from "../../support/lab.js";
import { findings, reviewOn } from "../../support/policy.js";

const cer = "ver V5.6.0T183\naccess-list 10 permit any\nvlan 100\n";

const policer = (more: object) => ({ port: "1/1", direction: "input", rate: "1Mbps", burst: "4KB", ...more });
const rateLimit = (more: object) => ({ rateLimits: { a: policer(more) } });
const shared = { rateLimits: { a: { port: "1/1", direction: "input", policyMap: "gold" } } };
const decodeMap = (more: object, name = "m") => ({
  decodeMaps: { [name]: { field: "dscp", entries: [], global: true, ...more } },
});
const policyMap = (more: object) => ({ ...shared, policyMaps: { gold: { cir: "1Mbps", cbs: "4KB", ...more } } });
const wred = (curve: object, queueType = 0) => ({
  wredProfiles: { w: { queueType, thresholds: [{ dropPrecedence: 0, ...curve }] } },
});
const tree = (more: object) => ({ hqosPolicies: { t: { ports: ["1/3"], children: { a: { vlan: 100 } }, ...more } } });
const services = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`s${index}`, { vlan: 100, innerVlan: index + 1 }]));
const manyPolicers = (count: number) => ({
  rateLimits: Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`p${index}`, policer({ port: "1/3", vlan: index + 1 })]),
  ),
});

test.each<[string, object, string[], string?]>([
  ["a port beyond its module", rateLimit({ port: "1/9" }), ["error UNKNOWN_PORT"]],
  ["an empty slot", rateLimit({ port: "4/1" }), ["error UNKNOWN_PORT"]],
  ["a range across slots", rateLimit({ port: "1/1-2/1" }), ["error INVALID_PORT"]],
  ["a LAG's secondary", rateLimit({ port: "1/7" }), ["error LAG_SECONDARY_PORT"]],
  ["a LAG's primary", rateLimit({ port: "1/8" }), []],
  ["a rate above the port's speed", rateLimit({ port: "2/1", rate: "2Gbps" }), ["warning RATE_ABOVE_PORT_SPEED"]],
  ["a rate that rounds to nothing", rateLimit({ rate: "8kbps" }), ["error OUT_OF_RANGE"]],
  ["a rate of zero", rateLimit({ rate: "0Mbps" }), ["warning ZERO_POLICER"]],
  ["a rate without a burst", rateLimit({ burst: undefined }), ["error MISSING_KEY"]],
  [
    "a rate without a burst, on no port",
    rateLimit({ burst: undefined, port: "1/9" }),
    ["error MISSING_KEY", "error UNKNOWN_PORT"],
  ],
  ["a VLAN and an ACL", rateLimit({ vlan: 100, acl: 10 }), ["error CONFLICTING_KEYS"]],
  ["a VLAN that the router lacks", rateLimit({ vlan: 999 }), ["warning UNKNOWN_VLAN"]],
  ["a VLAN of a VPLS", rateLimit({ port: "1/3", vlan: 300 }), []],
  ["an ACL that the router lacks", rateLimit({ acl: 99 }), ["warning UNKNOWN_ACL"]],
  [
    "an ACL policer beside a filter",
    rateLimit({ acl: 10 }),
    ["error ACL_FILTER_CONFLICT"],
    withLines("interface ethernet 1/1\n ip access-group 20 in"),
  ],
  ["one policer twice", { rateLimits: { a: policer({}), b: policer({ port: "1/1-2" }) } }, ["error TWO_OWNERS"]],
  ["990 VLAN policers", manyPolicers(990), ["warning UNKNOWN_VLAN"]],
  ["991 VLAN policers", manyPolicers(991), ["error CAPACITY_EXCEEDED", "warning UNKNOWN_VLAN"]],
  ["an undefined policy map", shared, ["error UNDEFINED_REFERENCE"]],
  ["a policy map that only the router has", shared, [], withLines("policy-map gold\n  cir 8144 cbs 2000")],
  ["excess marks without an excess rate", policyMap({ excess: { priority: 1 } }), ["error MISSING_KEY"]],
  ["a burst outside an unverified range", policyMap({ cbs: "2GB" }), ["warning OUT_OF_RANGE"]],
  ["a burst that a CER lowers", rateLimit({ burst: "1MB" }), ["warning BURST_LOWERED"], cer],
  ["a VLAN policer on a CER", rateLimit({ vlan: 100 }), ["warning UNSUPPORTED_PLATFORM"], cer],

  ["a port's decode map on a CER", decodeMap({ ports: ["1/1"] }), ["error UNSUPPORTED_PLATFORM"], cer],
  [
    "a map on firmware before maps",
    decodeMap({}),
    ["error UNSUPPORTED_FIRMWARE"],
    baseConfig.replace("V5.6.0b", "V3.7.0"),
  ],
  ["a reserved name", decodeMap({}, "default-map"), ["error RESERVED_NAME", "warning UNBOUND"]],
  ["a PCP map for DSCP", decodeMap({ entries: undefined, builtIn: "7P1D" }), ["error INVALID_VALUE"]],
  ["an unknown DSCP name", decodeMap({ entries: [{ match: ["af44"], priority: 1 }] }), ["error OUT_OF_RANGE"]],
  [
    "entries that disagree",
    decodeMap({
      entries: [
        { match: ["ef"], priority: 1 },
        { match: [46], priority: 2 },
      ],
    }),
    ["error CONFLICTING_ENTRIES"],
  ],
  ...["x\nreload", "a?b", "a b", 'a"b', ""].flatMap((name): [string, object, string[]][] => [
    [
      `the label ${JSON.stringify(name)}`,
      decodeMap({}, name),
      ["error INVALID_NAME", ...(name ? [] : ["warning OUT_OF_RANGE"])],
    ],
    [`the name ${JSON.stringify(name)}`, decodeMap({ name }), ["error INVALID_VALUE"]],
    [`the flow ${JSON.stringify(name)}`, tree({ children: { [name]: { vlan: 100 } } }), ["error INVALID_NAME"]],
  ]),

  ["WRED on a CER", wred({}), ["error UNSUPPORTED_PLATFORM"], cer],
  ["equal thresholds", wred({ min: "512KB", max: "512KB" }), ["error THRESHOLDS_CROSS"]],
  ["a minimum at a documented default maximum", wred({ min: "1MB" }), ["error THRESHOLDS_CROSS"]],
  ["a minimum at an unverified default maximum", wred({ min: "1MB" }, 2), ["warning THRESHOLDS_CROSS"]],
  ["a threshold off the step", wred({ min: "100KB" }), ["warning THRESHOLD_OFF_STEP"]],
  ["a threshold above the queue", wred({ max: "2MB" }), ["warning THRESHOLD_ABOVE_QUEUE"]],
  ["a threshold of no whole KB", wred({ min: "65537B" }), ["error INVALID_UNIT"]],

  ["HQoS on a -D module", tree({ ports: ["3/1"] }), ["error UNSUPPORTED_MODULE", "warning VLAN_NOT_ON_PORT"]],
  [
    "HQoS on an unknown module",
    tree({}),
    ["warning UNSUPPORTED_MODULE"],
    baseConfig.replace("ni-mlx-8-port-10g-m", "br-mlx-20-port-10g-x2"),
  ],
  ["HQoS on a CER", tree({}), ["error UNSUPPORTED_PLATFORM"], cer],
  ["eight children", tree({ children: services(8) }), []],
  ["nine children", tree({ children: services(9) }), ["error CAPACITY_EXCEEDED"]],
  [
    "five levels",
    tree({ children: { a: { children: { b: { children: { c: { children: { d: { vlan: 100 } } } } } } } } }),
    ["error CONFLICTING_KEYS"],
  ],
  [
    "a weight under a strict parent",
    tree({ scheduler: "strict", children: { a: { vlan: 100, weight: 2 } } }),
    ["error HQOS_WEIGHT_ON_STRICT"],
  ],
  [
    "digits as names under a strict parent",
    tree({ scheduler: "strict", children: { 100: { vlan: 100 } } }),
    ["error MISSING_KEY"],
  ],
  [
    "one VLAN in two services",
    tree({ children: { a: { vlan: 100 }, b: { vlan: 100 } } }),
    ["error HQOS_MATCH_CONFLICT"],
  ],
  [
    "an I-SID beside a plain VLAN",
    tree({ children: { a: { vlan: 100, isid: 300 }, b: { vlan: 200 } } }),
    ["error HQOS_MATCH_CONFLICT"],
  ],
  ["a service without a match", tree({ children: { a: {} } }), ["warning NO_EFFECT"]],
  ["an override of no node", tree({ overrides: { "1/3": { b: { rate: "1Gbps" } } } }), ["error HQOS_UNKNOWN_NODE"]],
  ["an override on another port", tree({ overrides: { "1/4": { a: { rate: "1Gbps" } } } }), ["error INVALID_PORT"]],
  [
    "two nodes that differ under one name",
    tree({ children: { a: { vlan: 100, policy: "p" }, b: { vlan: 200, policy: "p", rate: "1Gbps" } } }),
    ["error TWO_OWNERS"],
  ],
  [
    "two equal nodes under one name",
    tree({ children: { a: { vlan: 100, policy: "p" }, b: { vlan: 200, policy: "p" } } }),
    [],
  ],

  ["an unknown rate", rateLimit({ rate: UNKNOWN }), []],
  ["an unknown rate on no port", rateLimit({ rate: UNKNOWN, port: "1/9" }), ["error UNKNOWN_PORT"]],
  [
    "an unknown rate with a second owner",
    { rateLimits: { a: policer({}), b: policer({ rate: UNKNOWN }) } },
    ["error TWO_OWNERS"],
  ],
  ["an unknown port beside a known one", { rateLimits: { a: policer({}), b: policer({ port: UNKNOWN }) } }, []],
  ["an unknown maximum", wred({ min: "512KB", max: UNKNOWN }), []],
  ["unknown children", tree({ children: UNKNOWN, overrides: { "1/3": { a: { rate: "1Gbps" } } } }), []],
  ["unknown ports", tree({ ports: [UNKNOWN], overrides: { "1/3": { a: { rate: "1Gbps" } } } }), []],
  ["an unknown child", tree({ children: { a: UNKNOWN } }), []],
])("%s", (_, profile, expected, config) => {
  expect(findings(profile, config)).toEqual(expected);
});

test("a problem that the router has already does not block a change", () => {
  const config = withLines(
    "interface ethernet 1/1\n ip access-group 20 in\n rate-limit input access-group 10 8144 100",
  );
  expect(findings(rateLimit({ acl: 10 }), config)).toEqual(["warning ACL_FILTER_CONFLICT"]);
  expect(findings(rateLimit({ acl: 30 }), config)).toEqual(["error ACL_FILTER_CONFLICT"]);
});

test("pruning spares what an unmanaged line names, and refuses to take what a declaration needs", () => {
  const map = "policy-map gold\n  cir 8144 cbs 2000\n!";
  const running = parseRunningConfig(withLines(`${map}\nip rate-limit icmp policy-map gold`), { file: "r.cfg" });
  expect(review(running, { declarations: [], prune: true })).toMatchObject({
    unmanaged: ["policy map gold"],
    diagnostics: [{ severity: "warning", code: "OBJECT_IN_USE" }],
  });
  expect(findings(shared, withLines(map), true)).toEqual(["error OBJECT_IN_USE"]);
});

test("a change to a shared policy must not break a tree that is not declared", () => {
  const router = new SimulatedRouter({ config: baseConfig });
  const sharing = (children: object) => ({ children: { g: { policy: "shared", children } } });
  const both = sharing({ x: { vlan: 100 }, y: { vlan: 200 } });
  const { running, desired } = reviewOn(router, {
    hqosPolicies: { t: { ...both, ports: ["1/3"] }, u: { ...both, ports: ["1/4"] } },
  });
  router.configure(toLines(commandsOf(plan(running.qos, desired))));
  expect(reviewOn(router, tree(sharing({ x: { vlan: 100 } }))).diagnostics).toMatchObject([
    { severity: "error", message: "This would break the HQoS binding on 1/4: u has no node g.y." },
  ]);
});
