import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { groupBy } from "../../../schema/values/collections.js";
import { toLines, toOutline } from "../../../provider/model/command.js";
import { stepsByFeature } from "../../../provider/features/index.js";
import type { Step } from "../../../provider/model/step.js";
import { commandsOf, type Plan, plan, planByFeature, undoOf } from "../../../provider/plan/plan.js";
import { inPortOrder } from "../../../provider/plan/port-order.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { asCer, edgeConfig, withLines } from "../../support/lab.js";
import { reviewOn } from "../../support/policy.js";
import { anyProfile } from "./arbitraries/index.js";
import { change } from "./change.js";

const cer = asCer(edgeConfig);
const onEdge = (from: object | string[], to: object) => change(from, to, edgeConfig);
const meter = { rate: "8144bps", burst: "64kbit" };
const policer = (more: object) => ({ port: "1/1", direction: "input", ...meter, ...more });

test("each form of policer has its own line, and the guesses are marked", () => {
  const { lines, unverified } = onEdge([], {
    vlanGroups: { g: { group: 10, vlans: [3, "5-7"] } },
    rateLimits: {
      group: policer({ vlanGroup: 10 }),
      named: policer({ acl: "web" }),
      six: policer({ ipv6Acl: "web6", vrf: "red", priority: "q0" }),
      layer2: policer({ port: "lag to core", acl: 410 }),
    },
    strictAcls: { s: { ports: ["1/1"] } },
  });
  expect(lines).toEqual([
    "rl-vlan-group 10",
    " vlan 3",
    " vlan 5 to 7",
    "interface ethernet 1/1",
    " rate-limit input access-group name ipv4 web 8144 64000",
    " rate-limit input vrf red access-group name ipv6 web6 priority q0 8144 64000",
    " rate-limit strict-acl",
    " rate-limit input group 10 8144 64000",
    "interface ethernet 1/8",
    " rate-limit input access-group 410 8144 64000",
  ]);
  expect(unverified).toHaveLength(5);
});

test("a force comes after its value, and goes before it", () => {
  const forced = { portClassifications: { c: { ports: ["1/1"], priority: 5, forcePriority: true } } };
  const plain = { portClassifications: { c: { ports: ["1/1"], priority: 0, forcePriority: false } } };
  expect(onEdge([], forced).lines).toEqual(["interface ethernet 1/1", " priority 5", " priority force"]);
  expect(onEdge(forced, plain).lines).toEqual(["interface ethernet 1/1", " no priority force", " no priority 5"]);
});

test("a key that is left out is not managed", () => {
  const typed = ["interface ethernet 1/1", "qos use-dei", "qos shaper priority 7 1000000000"];
  expect(onEdge(typed, { portClassifications: { c: { ports: ["1/1"], priority: 1 } } })).toMatchObject({
    lines: ["interface ethernet 1/1", " priority 1"],
    unmanaged: expect.arrayContaining(["use of DEI on 1/1", "shaper for priority 7 on 1/1"]),
  });
});

test("weights are sent highest queue first, and strict takes them back", () => {
  const mixed = {
    portSchedulers: { s: { ports: ["1/1"], scheduler: "mixed", weights: { 0: 20, 1: 40, 2: 60, 3: 80, 4: 100 } } },
  };
  expect(onEdge([], mixed).lines[1]).toBe(" qos scheduler mixed 100 80 60 40 20");
  expect(onEdge(mixed, { portSchedulers: { s: { ports: ["1/1"], scheduler: "strict" } } }).lines[1]).toBe(
    " qos scheduler strict",
  );
});

test("a shaper is sent as written, the user is told the guide's rounded rate, and that counts as equal", () => {
  const shaped = { portShapers: { s: { ports: ["1/1"], rate: "2Gbps" } } };
  expect(onEdge([], shaped)).toMatchObject({
    lines: ["interface ethernet 1/1", " qos shaper 2000000000"],
    diagnostics: [{ severity: "info", message: expect.stringContaining("2002083173 bit/s") }],
  });
  expect(onEdge(shaped, shaped).lines).toEqual([]);
});

test("a traffic manager gets one line, and its copies on the other ports are no drift", () => {
  const flood = (flowControl: boolean) => ({
    multicastShapers: { m: { ports: ["1/2-1/3"], bestEffort: "10Mbps", flowControl } },
  });
  expect(onEdge([], flood(true)).lines).toEqual([
    "interface ethernet 1/2",
    " qos multicast shaper best-effort rate 10000",
    " qos multicast flow-control",
  ]);
  expect(onEdge(flood(true), flood(true))).toMatchObject({ lines: [], unmanaged: [] });
  expect(onEdge(flood(true), flood(false)).lines).toEqual(["interface ethernet 1/1", " no qos multicast flow-control"]);
});

test("a multicast map comes before its bindings, which go when it no longer lists them", () => {
  const hd = (...bindings: object[]) => ({ multicastPolicyMaps: { hd: { cir: "8Mbps", bindings } } });
  const inVpls = hd({ vpls: "initech", vplsId: 30, acl: 10 });
  expect(onEdge([], inVpls).lines).toEqual([
    "policy-map multicast hd cir 8000",
    "router mpls",
    " vpls initech 30",
    "  ip multicast policy-map hd 10",
  ]);
  expect(onEdge(inVpls, hd({ vlan: 100, ipv6Acl: "web6" })).lines).toEqual([
    "router mpls",
    " vpls initech 30",
    "  no ip multicast policy-map hd 10",
    "vlan 100",
    " ipv6 multicast policy-map hd web6",
  ]);
});

test("a reload or a rebind is reported, and not sent", () => {
  expect(onEdge([], { tmQueues: { count: 4 } })).toMatchObject({
    lines: ["system-init max-tm-queues 4"],
    followUps: ["RELOAD_REQUIRED"],
  });
  expect(change([], { extendedQosMode: {} }, cer)).toMatchObject({
    lines: ["extended-qos-mode"],
    followUps: ["RELOAD_REQUIRED"],
  });
  expect(onEdge([], { tosMaps: { dscpDscp: [{ match: ["cs7"], value: "cs6" }] } })).toMatchObject({
    lines: ["qos-tos map dscp-dscp 56 to 48"],
    followUps: ["REBIND_REQUIRED"],
  });
});

test("a CER's BUM rate is rounded to the step of each port", () => {
  expect(
    change(
      [],
      {
        bumRateLimits: {
          b: { ports: ["1/1", "2/1"], traffic: ["multicast", "broadcast"], rate: "1Mbps", shutdown: true },
        },
      },
      cer,
    ).lines,
  ).toEqual([
    "interface ethernet 1/1",
    " rate-limit input broadcast multicast 972800 shutdown",
    "interface ethernet 2/1",
    " rate-limit input broadcast multicast 512000 shutdown",
  ]);
});

test("a template's rate changes once, in place, for every tree that uses it", () => {
  const trees = (rate: string) => ({
    hqosTemplates: { gold: { level: 3, rate } },
    hqosPolicies: Object.fromEntries(
      ["1/3", "1/4"].map((port, index) => [
        `t${index}`,
        { ports: [port], children: { a: { vlan: 100, use: "gold" } } },
      ]),
    ),
  });
  expect(onEdge(trees("20Mbps"), trees("30Mbps"))).toMatchObject({
    lines: ["hqos scheduler-policy gold level level-3", " shaper-rate 30000"],
    impacts: [],
  });
});

test("a change of an IPv4 policer leaves IPv6 ones alone, and says which others it enters again", () => {
  const typed = [
    "interface ethernet 1/1",
    ...["10", "name ipv4 web", "name ipv6 web6"].map((acl) => `rate-limit input access-group ${acl} 8144 64000`),
  ];
  const { lines, summaries } = onEdge(typed, { rateLimits: { a: policer({ acl: 10, rate: "16288bps" }) } });
  expect(lines.join("\n")).not.toContain("web6");
  expect(summaries).toEqual([expect.stringContaining("1 that stay the same are removed and entered again")]);
});

test("a policer that makes way for another of the same traffic goes just before that comes", () => {
  const customers = (more: object) => ({
    rateLimits: Object.fromEntries(
      ["1/1", "1/3"].flatMap((port) => [100, 200].map((vlan) => [port + vlan, policer({ port, vlan, ...more })])),
    ),
  });
  const onOnePort = [100, 200].flatMap((vlan) => [
    ` no rate-limit input vlan-id ${vlan} 8144 64000`,
    ` rate-limit input priority q0 vlan-id ${vlan} 8144 64000`,
  ]);
  expect(change(customers({}), customers({ priority: "q0" }), edgeConfig, true).lines).toEqual(
    ["1/1", "1/3"].flatMap((port) => [`interface ethernet ${port}`, ...onOnePort]),
  );
});

test("a VLAN leaves one group before it joins another", () => {
  const groups = (first: number[], second: number[]) => ({
    vlanGroups: { a: { group: 1, vlans: first }, b: { group: 2, vlans: second } },
  });
  expect(onEdge(groups([5], [7, 9]), groups([5, 9], [7])).lines).toEqual([
    "rl-vlan-group 2",
    " no vlan 9",
    "rl-vlan-group 1",
    " vlan 9",
  ]);
});

test("shapers outlast the scheduler that serves their queues strictly", () => {
  const typed = ["interface ethernet 1/1", "qos scheduler mixed 5 4 3 2 1", "qos shaper priority 7 1000000000"];
  expect(change(typed, {}, edgeConfig, true).lines.slice(1)).toEqual([
    " qos scheduler strict",
    " no qos shaper priority 7 1000000000",
  ]);
});

describe("each interface is entered once", () => {
  const ports = ["1/1", "1/2"];
  const service = (map: string, rate: string, vlan: number) => ({
    decodeMaps: { [map]: { field: "pcp", ports, entries: [{ match: [5], priority: 7 }] } },
    rateLimits: Object.fromEntries(ports.map((port) => [port, policer({ port, vlan })])),
    portShapers: { s: { ports, rate } },
  });
  const headersOf = (lines: string[]) => lines.filter((line) => /^\S/.test(line));
  const entered = ports.map((port) => `interface ethernet ${port}`);

  test("when maps, policers and shapers come and go, between the definitions and the deletions", () => {
    const [from, to] = [service("old", "1Gbps", 100), service("new", "2Gbps", 200)];
    const { lines } = change(from, to, edgeConfig, true);
    expect(lines).toEqual([
      ...["qos-mapping", " pcp decode-map new", "  pcp-value 5 to priority 7"].map((start) =>
        expect.stringMatching(`^${start}`),
      ),
      ...entered.flatMap((header) => [
        header,
        " qos pcp decode-policy new",
        " no rate-limit input vlan-id 100 8144 64000",
        " rate-limit input vlan-id 200 8144 64000",
        " qos shaper 2000000000",
      ]),
      "qos-mapping",
      " no pcp decode-map old",
    ]);
  });

  test("by the undo too", () => {
    const router = new SimulatedRouter({ config: edgeConfig });
    const before = router.runningConfig();
    const { running, desired } = reviewOn(router, service("new", "2Gbps", 200));
    const steps = plan(running.qos, desired);
    expect(headersOf(toOutline(undoOf(steps)))).toEqual([...entered.toReversed(), "qos-mapping"]);
    router.configure(toLines([...commandsOf(steps), ...undoOf(steps)]));
    expect(router.runningConfig()).toBe(before);
  });

  test("when an encode map is bound and switched on", () => {
    const encoding = { encodePolicies: { e: { field: "dscp", ports, entries: [{ priority: 7, value: 46 }] } } };
    expect(onEdge([], encoding).lines.slice(3)).toEqual(
      entered.flatMap((header) => [header, " qos dscp encode-policy e", " qos dscp encode-policy on"]),
    );
  });

  test("when VEs trust and mark", () => {
    const config = withLines("interface ve 30", edgeConfig);
    const { lines } = change([], { tosPolicies: { t: { ves: [20, 30], trust: "dscp", mark: "dscp" } } }, config);
    expect(headersOf(lines)).toEqual(["interface ve 20", "interface ve 30"]);
  });

  test("but for an HQoS tree that is rebuilt, whose gap holds nothing else", () => {
    const tree = (weight: number, vlan: number) => ({
      ...service("map", "1Gbps", vlan),
      hqosPolicies: { t: { ports: ["1/3"], children: { a: { vlan: 100, weight } } } },
    });
    const headers = headersOf(change(tree(1, 100), tree(2, 200), edgeConfig, true).lines);
    expect(headers.map((header) => header.replace(/^hqos .*/, "hqos"))).toEqual([
      ...entered,
      ...["interface ethernet 1/3", "hqos", "interface ethernet 1/3"],
    ]);
  });

  test("but for a global binding, which the ports with a map of their own follow at once", () => {
    const entries = (priority: number) => [{ match: [46], priority }];
    const decodeMaps = {
      core: { field: "dscp", global: true, entries: entries(7) },
      untrusted: { field: "dscp", ports: ["1/2"], entries: entries(0) },
    };
    const { lines } = change([], { decodeMaps, rateLimits: service("", "", 100).rateLimits }, edgeConfig);
    const global = lines.indexOf("qos dscp decode-policy core");
    expect(lines.slice(global + 1, global + 3)).toEqual([entered[1], " qos dscp decode-policy untrusted"]);
  });

  test.each([false, true])("unless a feature's steps have to stay together (CER: %s)", (isCer) => {
    const router = new SimulatedRouter({ config: isCer ? cer : edgeConfig });
    const portOf = ({ mode }) => (mode[0]?.startsWith("interface ethernet") ? mode[0] : undefined);
    const isOnPort = ({ commands }: Step) => commands.every(portOf);
    const seen = { together: 0, merged: 0 };
    for (const wanted of fc.sample(anyProfile(isCer), { seed: 1, numRuns: 80 })) {
      const { running, desired } = reviewOn(router, wanted);
      const steps = plan(running.qos, desired);
      const [byPort, before] = [steps, planByFeature(running.qos, desired)].map((each) =>
        groupBy(commandsOf(each), portOf),
      );
      expect(byPort).toEqual(before);

      const ofFeatures = [...stepsByFeature(running.qos, desired).values()];
      const staysTogether = (own: Plan) => own.some(isOnPort) && own.some((step) => !isOnPort(step) && !step.isInert);
      for (const own of ofFeatures.filter(staysTogether)) {
        const felt = own.filter((step) => !step.isInert);
        const places = felt.map((step) => steps.indexOf(step));
        const strangers = steps.slice(Math.min(...places), Math.max(...places)).filter((step) => !own.includes(step));
        expect(strangers).toEqual([]);
        seen.together += 1;
      }

      const others = ofFeatures.filter((own) => !staysTogether(own));
      const visits = toLines(commandsOf(inPortOrder(others))).filter((line) => line.startsWith("interface ethernet"));
      expect(visits).toEqual([...new Set(visits)]);
      if (others.filter((own) => own.some(isOnPort)).length > 1) seen.merged += 1;
    }
    expect(Math.min(seen.together, seen.merged)).toBeGreaterThan(5);
  });
});
