import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rateChangesOf } from "../../../provider/analysis/rates/index.js";
import { rateCutWarnings } from "../../../provider/analysis/rates/rate-cut-warnings.js";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { renderConfig } from "../../../provider/plan/plan.js";
import type { RouterState } from "../../../provider/model/router.js";
import { review } from "../../../provider/review/review.js";
import { asCer, edgeConfig, withLines } from "../../support/lab.js";
import { declarationsOf } from "../../support/policy.js";

function desiredOn(router: RouterState, profile: object) {
  const { desired, diagnostics } = review(router, { declarations: declarationsOf(profile), prune: true });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return desired;
}

/** As read from a router's text, which no longer has the rates as they were written. */
function routerWith(profile: object, config = edgeConfig) {
  const lines = renderConfig(desiredOn(parseRunningConfig(config, { file: "r.cfg" }), profile));
  return parseRunningConfig(withLines(lines.join("\n"), config), { file: "r.cfg" });
}

/** A rollback has only two texts, and must come to the same verdict. */
function cuts(before: object, after: object, { limit = 50, config = edgeConfig } = {}) {
  const running = routerWith(before, config);
  const [declared, restored] = [desiredOn(running, after), routerWith(after, config).qos].map((desired) =>
    rateCutWarnings(running, desired, { maxRateCutPercent: limit }).map(({ message }) => message),
  );
  expect(restored).toEqual(declared);
  return declared;
}

const policer = (rate: string, match: object = { vlan: 100 }) => ({
  ...{ port: "1/1", direction: "input", rate, burst: "1MB" },
  ...match,
});
const policers = (...list: object[]) => ({ rateLimits: Object.fromEntries(list.map((each, at) => [`p${at}`, each])) });
const one = (rate: string, match?: object) => policers(policer(rate, match));
const table = (vlans: object) => ({ rateLimitTables: { t: { port: "1/1", direction: "input", burst: "1MB", vlans } } });
const map = (cir: string, eir?: string) => ({ cir, cbs: "1MB", ...(eir && { eir, ebs: "1MB" }) });
const mapped = (policyMaps: object, policyMap = "gold") => ({ policyMaps, ...table({ 100: { policyMap } }) });
const grouped = (rate: string, vlans: number[], ...others: object[]) => ({
  vlanGroups: { g: { group: 1, vlans } },
  ...policers(policer(rate, { vlanGroup: 1 }), ...others),
});
const shaped = (spec: object, port = "1/1") => ({ portShapers: { s: { ports: [port], ...spec } } });
const tree = (children: object, rate = "1Gbps") => ({ hqosPolicies: { t: { ports: ["1/1"], rate, children } } });
const weighted = (...weights: number[]) =>
  tree(Object.fromEntries(weights.map((weight, at) => [`c${at}`, { vlan: 100 * (at + 1), weight }])));
const bum = (rate: string, traffic?: string[]) => ({
  bumRateLimits: { b: { ports: ["1/1"], rate, burst: "1MB", traffic } },
});
const arp = (cir: string) => ({ policyMaps: { arp: map(cir) }, arpRateLimit: { policyMap: "arp" } });
const streams = (cir: string) => ({ multicastPolicyMaps: { tv: { cir, bindings: [{ acl: 10 }] } } });
const scheduled = (weights: number[]) => ({
  portSchedulers: { s: { ports: ["1/1"], scheduler: "weighted", weights: { ...weights } } },
});
const output = { direction: "output", vlan: 100 };

test("a slip in the unit is told with both rates and the limit", () => {
  expect(cuts(one("100Mbps"), one("100kbps"))).toEqual([
    "The peak rate for input traffic of VLAN 100 on 1/1 falls from 100 Mbit/s to 97.7 kbit/s. That is 99.9%, and the limit is 50%.",
  ]);
});

test.each<[string, object, object, RegExp]>([
  ["a table's row", table({ 100: "100Mbps", 200: "100Mbps" }), table({ 100: "100Mbps", 200: "10Mbps" }), /VLAN 200/],
  ["a map's CIR", mapped({ gold: map("100Mbps") }), mapped({ gold: map("10Mbps") }), /100 Mbit.s to 9.99/],
  ["a map's EIR", mapped({ gold: map("10Mbps", "90Mbps") }), mapped({ gold: map("10Mbps", "10Mbps") }), /^The peak/],
  ["CIR that becomes EIR", one("100Mbps"), mapped({ gold: map("10Mbps", "90Mbps") }), /^The committed/],
  ["a slower map", mapped({ gold: map("100Mbps") }), mapped({ tin: map("1Mbps") }, "tin"), /99%/],
  ["a map that becomes inline", mapped({ gold: map("100Mbps") }), one("1Mbps"), /99%/],
  ["a rate of 0", one("100Mbps"), one("0bps"), /100%/],
  ["a move to another port", one("100Mbps"), one("1Mbps", { vlan: 100, port: "1/3" }), /become .*VLAN 100 on 1\/3/],
  ["a move to another VLAN", one("100Mbps"), one("1Mbps", { vlan: 200 }), /become .*VLAN 200 on 1\/1/],
  ["a whole port's move", one("100Mbps", {}), one("1Mbps", { port: "1/3" }), /become input traffic on 1\/3/],
  [
    "a VLAN that joins a slower group",
    grouped("10Mbps", [200], policer("100Mbps")),
    grouped("10Mbps", [100, 200]),
    /VLAN 100 on/,
  ],
  [
    "three who come to share the rate of one",
    table({ 100: "90Mbps", 200: "90Mbps", 201: "90Mbps" }),
    grouped("90Mbps", [100, 200, 201]),
    /pooled input traffic of VLAN 100, VLAN 200, VLAN 201 on 1\/1 falls from 270/,
  ],
  [
    "a new port policer above a customer",
    one("100Mbps"),
    policers(policer("100Mbps"), policer("1Mbps", {})),
    /VLAN 100/,
  ],
  ["a port policer in place of a VLAN's", one("100Mbps"), one("1Mbps", {}), /VLAN 100/],
  ["a VLAN policer in place of a port's", one("100Mbps", {}), one("1Mbps"), /VLAN 100/],
  [
    "a new policer for one queue",
    one("100Mbps"),
    policers(policer("100Mbps"), policer("1Mbps", { vlan: 100, priority: "q3" })),
    /priority 6 in/,
  ],
  ["an ACL policer", one("100Mbps", { acl: 10 }), one("1Mbps", { acl: 10 }), /ACL 10/],
  ["a port shaper", shaped({ rate: "1Gbps" }), shaped({ rate: "100Mbps" }), /for output traffic on 1\/1/],
  [
    "a new queue shaper",
    shaped({ rate: "1Gbps" }),
    shaped({ rate: "1Gbps", priorities: { 5: "1Mbps" } }),
    /priority 5/,
  ],
  [
    "a new shaper above an output policer",
    one("100Mbps", output),
    { ...one("100Mbps", output), ...shaped({ rate: "1Mbps" }) },
    /VLAN 100/,
  ],
  [
    "an output policer that becomes a service",
    one("100Mbps", output),
    tree({ a: { vlan: 100, rate: "1Mbps" } }),
    /VLAN 100/,
  ],
  [
    "a service's shaper",
    tree({ a: { vlan: 100, rate: "100Mbps" } }),
    tree({ b: { vlan: 100, rate: "1Mbps" } }),
    /VLAN 100/,
  ],
  [
    "a service's queue",
    tree({ a: { vlan: 100, queues: { 3: { rate: "50Mbps" } } } }),
    tree({ a: { vlan: 100, queues: { 3: { rate: "1Mbps" } } } }),
    /priority 6 in/,
  ],
  ["a service's weight", weighted(9, 1), weighted(1, 9), /^The guaranteed rate for output traffic of VLAN 100/],
  [
    "a port's weights",
    scheduled([1, 1, 1, 1, 1, 1, 1, 50]),
    scheduled([1, 1, 1, 1, 1, 1, 1, 1]),
    /^The guaranteed rate for priority 7/,
  ],
  ["a BUM policer that is split", bum("100Mbps"), bum("1Mbps", ["broadcast"]), /broadcast traffic on 1\/1/],
  ["the ARP policer's map", arp("10Mbps"), arp("1Mbps"), /ARP traffic/],
  [
    "a multicast shaper",
    { multicastShapers: { m: { ports: ["1/1"], bestEffort: "1Gbps" } } },
    { multicastShapers: { m: { ports: ["1/1"], bestEffort: "1Mbps" } } },
    /best-effort multicast/,
  ],
  ["a multicast stream", streams("10Mbps"), streams("1Mbps"), /multicast streams of/],
])("%s is a cut", (_, before, after, message) => {
  expect(cuts(before, after)).toEqual([expect.stringMatching(message)]);
});

test.each<[string, object, object]>([
  ["a first policer", {}, one("1Mbps")],
  ["a first shaper, scheduler or tree", {}, { ...weighted(1, 9), ...shaped({ rate: "1Mbps" }, "1/2") }],
  ["a first scheduler", {}, scheduled([1, 1, 1, 1, 1, 1, 1, 1])],
  ["a new customer", table({ 100: "1Gbps" }), table({ 100: "1Gbps", 200: "1Mbps" })],
  [
    "a new customer under a port's total",
    policers(policer("5Gbps", {}), policer("1Gbps")),
    policers(policer("5Gbps", {}), policer("1Gbps"), policer("1Mbps", { vlan: 200 })),
  ],
  ["a new service", weighted(1), weighted(1, 1)],
  [
    "a new slow service",
    tree({ a: { vlan: 100, rate: "100Mbps" } }),
    tree({ a: { vlan: 100, rate: "100Mbps" }, b: { vlan: 200, rate: "1Mbps" } }),
  ],
  ["a customer who leaves", table({ 100: "1Gbps", 200: "1Mbps" }), table({ 200: "1Mbps" })],
  ["a service that leaves", weighted(1, 1), weighted(1)],
  ["one who leaves, and another on another port", one("1Gbps"), one("1Mbps", { vlan: 200, port: "1/3" })],
  ["a move at the same rate", one("100Mbps"), one("100Mbps", { vlan: 100, port: "1/3" })],
  ["a map that nobody uses", { policyMaps: { gold: map("1Gbps") } }, { policyMaps: { gold: map("1Mbps") } }],
  [
    "a policer that a tighter one hides",
    policers(policer("10Mbps", {}), policer("1Gbps")),
    policers(policer("10Mbps", {}), policer("20Mbps")),
  ],
  ["EIR that becomes CIR", mapped({ gold: map("10Mbps", "90Mbps") }), one("100Mbps")],
])("%s is none", (_, before, after) => {
  expect(cuts(before, after)).toEqual([]);
});

test("one line that reaches many customers is one warning", () => {
  const users = (cir: string) => ({
    policyMaps: { gold: map(cir) },
    ...table({ 100: { policyMap: "gold" }, 200: { policyMap: "gold" } }),
  });
  expect(cuts(users("100Mbps"), users("1Mbps"))).toEqual([
    expect.stringMatching(/1 more rate falls by more than that.$/),
  ]);
});

describe.each([
  ["a policer", one, edgeConfig],
  ["a policer of a CER", one, asCer(edgeConfig)],
  ["a map", (rate: string) => mapped({ gold: map(rate, rate) }), edgeConfig],
  ["a shaper", (rate: string) => shaped({ rate }), edgeConfig],
  [
    "a shaped tree",
    (rate: string) => ({
      ...tree({ a: { vlan: 100, weight: 1 }, b: { vlan: 200, weight: 2 } }, "10Gbps"),
      ...shaped({ rate }),
    }),
    edgeConfig,
  ],
])("rounding, in %s,", (_, profileAt, config) => {
  test("never trips a cut of exactly the limit, and hides none well over it", () => {
    const property = fc.property(fc.integer({ min: 100, max: 9999 }), fc.constantFrom(10, 50, 75), (units, limit) => {
      const after = (percent: number) =>
        cuts(profileAt(`${units * 100}kbps`), profileAt(`${units * (100 - percent)}kbps`), { limit, config });
      expect(after(limit)).toEqual([]);
      expect(after(limit + 3)).not.toEqual([]);
    });
    fc.assert(property, { seed: 13, numRuns: 15 });
  });
});

test("a limit that goes is told from one that moves or comes", () => {
  const running = routerWith(one("100Mbps"));
  const changes = (after: object) => rateChangesOf(running, desiredOn(running, after));
  expect(changes({})).toMatchObject({ liftsLimit: true, addsLimit: false });
  expect(changes(one("100Mbps", { vlan: 100, port: "1/3" }))).toEqual({
    cuts: [],
    liftsLimit: false,
    addsLimit: false,
    raisesLimit: false,
  });
  expect(changes(one("1Gbps"))).toEqual({ cuts: [], liftsLimit: false, addsLimit: false, raisesLimit: true });
  expect(changes(table({ 100: "100Mbps", 200: "1Mbps" }))).toMatchObject({ liftsLimit: false, addsLimit: true });
});
