import { describe, expect, test } from "vitest";
import { checkExpectations } from "../../../provider/analysis/expectations/index.js";
import { review } from "../../../provider/review/review.js";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { asCer, edgeConfig, withLines } from "../../support/lab.js";
import { declarationsOf, findings } from "../../support/policy.js";

/** Why the expectation fails, or nothing. */
function failure(qos: object, expectation: object, config = edgeConfig) {
  const running = parseRunningConfig(config, { file: "r.cfg" });
  const declarations = declarationsOf({ ...qos, expectations: { it: expectation } });
  const { desired, diagnostics } = review(running, { declarations, prune: true });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const [{ failures }] = checkExpectations(declarations, { ...running, qos: desired });
  return failures.map(({ message }) => message).join(" ");
}

test("each key of a packet is compared", () => {
  const traffic = { in: "1/1", out: "1/2", dscp: "ef", vlan: 100 };
  expect(failure({}, { traffic, priority: 5, dropPrecedence: 3, dropped: false, egress: { pcp: 5, dscp: 46 } })).toBe(
    "",
  );
  expect(
    failure({}, { traffic, priority: 7, dropPrecedence: 0, dropped: true, egress: { pcp: 1, dscp: "af11" } }),
  ).toBe(
    "The packets are not dropped. The packets get priority 5, not 7. The packets get drop precedence 3, not 0. " +
      "The packets leave with DSCP ef, not af11. The packets leave with PCP 5, not 1.",
  );
});

describe("keeps", () => {
  const children = {
    acme: { vlan: 100, weight: 2, queues: { 3: { rate: "50Mbps" } } },
    globex: { vlan: 200, weight: 1 },
  };
  const tree = { hqosPolicies: { t: { ports: ["1/2"], rate: "1Gbps", children } } };
  const acme = { in: "1/1", out: "1/2", vlan: 100 };
  const policer = (match: object) => ({
    ...tree,
    rateLimits: { p: { port: "1/1", direction: "input", rate: "20Mbps", burst: "64KB", ...match } },
  });

  test("is a service's share of a full port", () => {
    expect(failure(tree, { traffic: acme, keeps: "666Mbps" })).toBe("");
    expect(failure(tree, { traffic: acme, keeps: "700Mbps" })).toMatch(/^The traffic keeps 667 Mbit\/s, not 700/);
  });

  test("is a queue's share where the traffic names its class", () => {
    expect(failure(tree, { traffic: { ...acme, pcp: 7 }, keeps: "60Mbps" })).toMatch(/keeps 50 Mbit/);
    expect(failure(tree, { traffic: { ...acme, pcp: 0 }, keeps: "1Mbps" })).toMatch(/keeps 0 bit/);
  });

  test("counts only the queues that a force leaves", () => {
    const forced = { ...tree, portClassifications: { c: { ports: ["1/1"], priority: 7, forcePriority: true } } };
    expect(failure(forced, { traffic: acme, keeps: "60Mbps" })).toMatch(/keeps 50 Mbit/);
  });

  test("is nothing for a VLAN that shares its queue", () => {
    expect(failure({}, { traffic: { ...acme, pcp: 7 }, keeps: "1Mbps" })).toMatch(/VLAN 100 has no HQoS service/);
    expect(failure({}, { traffic: { out: "1/2", pcp: 7 }, keeps: "10Gbps" })).toBe("");
  });

  test("holds at the rate of its own policer, although the router rounds that down", () => {
    expect(failure(policer({ vlan: 100 }), { traffic: acme, keeps: "20Mbps", atMost: "20Mbps" })).toBe("");
    expect(failure(policer({ vlan: 100 }), { traffic: acme, keeps: "21Mbps" })).toMatch(/policer for VLAN 100/);
  });

  test("is nothing behind a policer that other traffic can use up", () => {
    expect(failure(policer({}), { traffic: acme, keeps: "1Mbps" })).toMatch(
      /other traffic can use up the input policer/,
    );
  });

  test("is nothing behind a VLAN group's policer, also if the other member has no HQoS service", () => {
    const grouped = (...vlans: number[]) => ({ ...policer({ vlanGroup: 1 }), vlanGroups: { g: { group: 1, vlans } } });
    expect(failure(grouped(100), { traffic: acme, keeps: "20Mbps" })).toBe("");
    for (const other of [200, 300])
      expect(failure(grouped(100, other), { traffic: acme, keeps: "1Mbps" })).toMatch(/can use up .* VLAN group 1/);
  });

  test("is nothing where an ACL, a policer's queue or a VLAN is wider than the traffic", () => {
    const config = withLines("access-list 150 permit ip any any\naccess-list 151 permit udp any any", edgeConfig);
    const plain = (match: object, traffic: object, keeps = "20Mbps") =>
      failure(
        { rateLimits: policer(match).rateLimits },
        { traffic: { in: "1/1", out: "1/2", ...traffic }, keeps },
        config,
      );
    expect(plain({ acl: 150 }, { dscp: "cs7" })).toMatch(/can use up/);
    expect(plain({ priority: "q3" }, { dscp: "cs7" })).toMatch(/can use up/);
    expect(plain({ acl: 151 }, { protocol: "udp" })).toBe("");
    expect(plain({ acl: 150 }, {}, "1Gbps")).toMatch(/keeps 20 Mbit/);

    const stacked = { a: { vlan: 100, innerVlan: 10, weight: 1 }, b: { vlan: 100, innerVlan: 20, weight: 1 } };
    const qos = { ...policer({ vlan: 100 }), hqosPolicies: { t: { ports: ["1/2"], children: stacked } } };
    expect(failure(qos, { traffic: { ...acme, innerVlan: 10 }, keeps: "1Mbps" })).toMatch(/can use up/);
    expect(failure(qos, { traffic: acme, keeps: "20Mbps" })).toBe("");
  });

  test("is nothing behind a traffic manager's multicast shaper", () => {
    const shaped = { multicastShapers: { m: { ports: ["1/1-1/4"], guaranteed: "400Mbps" } } };
    const traffic = { in: "1/1", out: "1/5", dscp: "cs7", kind: "multicast" };
    expect(failure(shaped, { traffic, keeps: "1Mbps" })).toMatch(/can use up/);
  });

  test("covers every service without a VLAN, and no more than the ingress port carries", () => {
    expect(failure(tree, { traffic: { out: "1/2" }, keeps: "1Gbps", atMost: "900Mbps" })).toMatch(
      /^The traffic can reach 1 Gbit/,
    );
    expect(failure({}, { traffic: { in: "2/1", out: "1/2", dscp: "cs7" }, keeps: "2Gbps", atMost: "1Gbps" })).toMatch(
      /^The traffic keeps 1 Gbit.*all that 2\/1 carries.$/,
    );
  });

  test("takes stated traffic in place of the worst", () => {
    const against = (rate: string) => ({ traffic: acme, keeps: "900Mbps", against: [{ vlan: 200, rate }] });
    expect(failure(tree, against("100Mbps"))).toBe("");
    expect(failure(tree, against("200Mbps"))).toMatch(/keeps 800 Mbit/);
  });

  test("takes a CER's weights as an assumption", () => {
    const wrr = { portSchedulers: { s: { ports: ["1/2"], profile: "WRR0" } } };
    const half = { traffic: { out: "1/2", priority: 7 }, keeps: "500Mbps" };
    expect(failure(wrr, { ...half, assume: { weights: [1, 1, 1, 1, 1, 1, 1, 7] } }, asCer(edgeConfig))).toBe("");
    expect(failure(wrr, { ...half, assume: { weights: [1, 1] } }, asCer(edgeConfig))).toMatch(/2 weights/);
  });

  test("atMost counts what a service can borrow", () => {
    expect(failure(tree, { traffic: acme, atMost: "700Mbps" })).toMatch(/can reach 1 Gbit/);
  });
});

test.each([
  [{ traffic: { dscp: "ef" } }, "error MISSING_KEY"],
  [{ traffic: { dscp: "ef" }, keeps: "1Mbps" }, "error MISSING_KEY"],
  [{ traffic: { out: "1/1" }, atMost: "1Mbps", against: [] }, "error MISSING_KEY"],
  [{ traffic: { priority: 7 }, priority: 7 }, "error CONFLICTING_KEYS"],
  [{ traffic: { dscp: 64 }, priority: 7 }, "error OUT_OF_RANGE"],
  [{ trafic: {}, priority: 7 }, "error UNKNOWN_KEY"],
])("%j is refused", (expectation, finding) => {
  expect(findings({ expectations: { it: expectation } })).toContain(finding);
});

test("a port that the router lacks fails the expectation", () => {
  expect(failure({}, { traffic: { in: "1/9", dscp: 0 }, priority: 0 })).toBe("The router has no port 1/9.");
});
