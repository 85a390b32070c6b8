import { describe, expect, test } from "vitest";
import { effectsOf } from "../../../provider/analysis/effects/index.js";
import { review } from "../../../provider/review/review.js";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { asCer, edgeConfig } from "../../support/lab.js";
import { declarationsOf } from "../../support/policy.js";

function effects(before: object, after: object, config = edgeConfig) {
  const blank = parseRunningConfig(config, { file: "r.cfg" });
  const [old, next] = [before, after].map((profile) => {
    const { desired, diagnostics } = review(blank, { declarations: declarationsOf(profile), prune: true });
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
    return desired;
  });
  return effectsOf({ ...blank, qos: old }, next).map(({ message }) => message);
}

describe("code points", () => {
  const voice = (where: object, priority = 7) => ({
    decodeMaps: { voice: { field: "dscp", ...where, entries: [{ match: ["ef"], priority, dropPrecedence: 3 }] } },
  });

  test("a map's ports share one line", () => {
    expect(effects({}, voice({ ports: ["1/1-1/2", "1/4"] }))).toEqual([
      "DSCP 46 (ef) into 1/1-1/2, 1/4: priority 5 to 7",
    ]);
  });

  test("an entry that changes reaches the ports that are bound already", () => {
    expect(effects(voice({ ports: ["1/1"] }), voice({ ports: ["1/1"] }, 6))).toEqual([
      "DSCP 46 (ef) into 1/1: priority 7 to 6",
    ]);
  });

  test("a global map leaves out the ports that it does not reach", () => {
    const forced = { portClassifications: { guest: { ports: ["2/1"], priority: 1, forcePriority: true } } };
    expect(effects(forced, { ...forced, ...voice({ global: true }) })).toEqual([
      "DSCP 46 (ef) into any port but 2/1: priority 5 to 7",
    ]);
  });

  test("a VLAN's force is told for that VLAN", () => {
    expect(effects({}, { vlanPriorities: { bulk: { vlans: [100], priority: 0, force: true } } })).toEqual([
      "DSCP 8-63 in VLAN 100: priority 1-7 to 0",
      "PCP 1-7 in VLAN 100: priority 1-7 to 0",
      "EXP 1-7 in VLAN 100: priority 1-7 to 0",
    ]);
  });

  test("a force shows in packets with two headers", () => {
    const port = (settings: object) => effects({}, { portClassifications: { c: { ports: ["1/1"], ...settings } } });
    expect(port({ force: ["pcp"] })).toContain(
      "DSCP 8-9, 16-17, 24-25, 32-33, 40-41, 48-49, 56-57 with PCP 0 into 1/1: priority 1-7 to 0",
    );
    expect(port({ useDei: true })).toEqual(["Every PCP with DEI into 1/1: drop precedence 0 to 2"]);
    expect(port({ priority: 2 })).toContain("A frame without marks into 1/1: priority 0 to 2");
  });

  test("a qos-tos table re-marks on the VEs that use it", () => {
    const trusted = { tosPolicies: { t: { ves: [20], trust: "dscp", mark: "dscp" } } };
    expect(effects(trusted, { ...trusted, tosMaps: { dscpDscp: [{ match: [34], value: 35 }] } })).toEqual([
      "DSCP 34 (af41) on VE 20: re-marked to 35",
    ]);
  });

  test("a CER's decode map changes no port's encoding", () => {
    const encoded = { encodePolicies: { e: { field: "dscp", ports: ["1/2"] } } };
    const decodeMaps = { d: { field: "dscp", global: true, entries: [{ match: [0], priority: 1 }] } };
    expect(effects(encoded, { ...encoded, decodeMaps }, asCer(edgeConfig))).toEqual([
      "DSCP 0 (cs0) into any port: priority 0 to 1",
    ]);
  });

  test("marks that change, and marks that are no longer written", () => {
    const pcp = (more: object) => ({ encodePolicies: { out: { field: "pcp", ports: ["1/2"], ...more } } });
    expect(effects({}, pcp({ entries: [{ priority: 7, value: 6 }] }))).toEqual(["Priority 7 out of 1/2: PCP 7 to 6"]);
    expect(effects({}, pcp({ entries: [{ priority: 7, dropPrecedence: 3, value: 6 }] }))).toEqual([
      "Priority 7, drop precedence 3, out of 1/2: PCP 7 to 6",
    ]);
    expect(effects({}, pcp({ enabled: false }))).toContain("Priority 5 out of 1/2: PCP no longer rewritten to 5");
  });
});

describe("rates", () => {
  const tree = (children: object) => ({ hqosPolicies: { t: { ports: ["1/1"], rate: "1Gbps", children } } });
  const [acme, globex] = [
    { vlan: 100, weight: 2 },
    { vlan: 200, weight: 1 },
  ];
  const rates = (before: object, after: object) => effects(before, after).filter((line) => line.includes(" on 1/1: "));

  test("a new customer takes from the guarantees of the others", () => {
    expect(rates(tree({ acme, globex }), tree({ acme, globex, initech: { vlan: 300, weight: 1 } }))).toEqual([
      "VLAN 100 on 1/1: guaranteed 667 to 500 Mbit/s",
      "VLAN 200 on 1/1: guaranteed 333 to 250 Mbit/s",
      "VLAN 300 on 1/1: new, guaranteed 250 Mbit/s, peak 1 Gbit/s",
    ]);
  });

  test("one that leaves is named", () => {
    expect(rates(tree({ acme, globex }), tree({ acme }))).toEqual([
      "VLAN 100 on 1/1: guaranteed 667 Mbit/s to 1 Gbit/s",
      "VLAN 200 on 1/1: loses its service, and 333 Mbit/s guaranteed",
    ]);
  });

  test("a queue is named where its service stays as it is", () => {
    const voice = (rate: string) => tree({ acme: { ...acme, queues: { 3: { rate } } } });
    expect(rates(voice("50Mbps"), voice("20Mbps"))[0]).toBe(
      "VLAN 100, priority 6-7, on 1/1: guaranteed 50 to 20 Mbit/s, peak 50 to 20 Mbit/s",
    );
  });

  test("a queue that is changed is named although its service moves too", () => {
    const voice = (rate: string, weight: number) =>
      tree({ acme: { ...acme, queues: { 3: { rate } } }, globex: { ...globex, weight } });
    expect(rates(voice("50Mbps", 2), voice("1Mbps", 1))).toEqual([
      "VLAN 100 on 1/1: guaranteed 500 to 667 Mbit/s",
      "VLAN 100, priority 6-7, on 1/1: guaranteed 50 to 1 Mbit/s, peak 50 to 1 Mbit/s",
      "VLAN 200 on 1/1: guaranteed 500 to 333 Mbit/s",
    ]);
  });

  test("a first tree tells what becomes of the port's traffic", () => {
    const first = { hqosPolicies: { t: { ports: ["1/1"], children: { acme }, other: { weight: 1, rate: "1Mbps" } } } };
    expect(rates({}, first)).toContain(
      "Other traffic on 1/1: guaranteed 10 Gbit/s to 1 Mbit/s, peak 10 Gbit/s to 1 Mbit/s",
    );
  });

  test("four queues move the priorities behind other shapers", () => {
    const shaped = { portShapers: { s: { ports: ["1/1"], priorities: { 3: "10Mbps" } } } };
    expect(rates(shaped, { ...shaped, tmQueues: { count: 4 } })[0]).toMatch(
      /^Priority 7 on 1\/1: .*peak 10 Gbit.s to 10 Mbit/,
    );
  });

  test("excess marks, and a BUM policer's rate", () => {
    const marked = (priority: number) => ({
      policyMaps: { gold: { cir: "10Mbps", cbs: "1MB", eir: "90Mbps", ebs: "1MB", excess: { priority } } },
      rateLimits: { acme: { port: "1/1", direction: "input", policyMap: "gold" } },
    });
    expect(effects(marked(0), marked(7))).toEqual([
      "The input policer on 1/1: excess gets priority 7, in place of priority 0",
    ]);
    const bum = (rate: string) => ({ bumRateLimits: { storm: { ports: ["1/1"], rate } } });
    expect(effects(bum("512Mbps"), bum("512kbps"), asCer(edgeConfig))).toEqual([
      expect.stringMatching(/peak 512 Mbit.s to 512 kbit.s$/),
    ]);
  });

  test("a new name moves nothing", () => {
    expect(effects(tree({ acme, globex }), tree({ renamed: acme, globex }))).toEqual([]);
  });

  test("a policy map moves the policers that use it", () => {
    const policed = (cir: string) => ({
      policyMaps: { gold: { cir, cbs: "1MB" } },
      rateLimits: { acme: { port: "1/1", direction: "input", vlan: 100, policyMap: "gold" } },
    });
    expect(effects(policed("100Mbps"), policed("50Mbps"))).toEqual([
      "The input policer for VLAN 100 on 1/1: peak 100 to 50 Mbit/s",
    ]);
  });

  test("weights that are not known are stated as assumed", () => {
    const profile = { portSchedulers: { wrr: { ports: ["1/1"], profile: "WRR0" } } };
    expect(effects({}, profile, asCer(edgeConfig)).at(-1)).toMatch(/weights/);
  });
});
