import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sharesOf } from "../../../../provider/analysis/egress/shares.js";
import { egressTree, routeOf } from "../../../../provider/analysis/egress/tree.js";
import { importQos } from "../../../../provider/config/import.js";
import { placeOfService } from "../../../../provider/features/hqos/index.js";
import { toLines } from "../../../../provider/model/command.js";
import { commandsOf, impactsOf, plan, undoOf } from "../../../../provider/plan/plan.js";
import { isError } from "../../../../schema/diagnostics/diagnostics.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { baseConfig } from "../../../support/lab.js";
import { read, reviewOn } from "../../../support/policy.js";
import { change } from "../../plan/change.js";
import { eastAndWest, inEast, mapLines, placesOn, services, tree } from "./support.js";

function applyTo(router: SimulatedRouter, profile: object, prune = true) {
  const { running, desired, diagnostics } = reviewOn(router, profile, prune);
  expect(diagnostics.filter(isError)).toEqual([]);
  const steps = plan(running.qos, desired);
  router.configure(toLines(commandsOf(steps)));
  return { steps, lines: mapLines(toLines(commandsOf(steps))) };
}

function routerWith(profile: object = {}) {
  const router = new SimulatedRouter({ config: baseConfig });
  applyTo(router, profile);
  return router;
}

const problems = (profile: object, router = routerWith()) =>
  reviewOn(router, profile)
    .diagnostics.filter(({ code }) => code !== "UNKNOWN_VLAN")
    .map(({ code, message, hint }) => `${code}: ${message} ${String(hint)}`);

const withServices = (byVlan: Record<number, object>, east?: number) => ({ ...eastAndWest(east), ...services(byVlan) });

describe("a service", () => {
  const gold = { ...inEast(), burst: "10ms", queues: { 3: { rate: "20Mbps" } } };

  test("comes with its match last, changes in place, and leaves nothing behind", () => {
    const router = routerWith(eastAndWest());
    const idle = router.runningConfig();
    expect(applyTo(router, withServices({ 100: gold })).lines).toEqual([
      "hqos-map east.auto-spare1 shaper-rate 100000",
      "hqos-map east.auto-spare1 shaper-burst-size 123",
      "hqos-map east.auto-spare1.q3 shaper-rate 20000",
      "hqos-map east.auto-spare1 match vlan 100",
    ]);
    expect(applyTo(router, withServices({ 100: { ...gold, rate: "200Mbps" } })).lines).toEqual([
      "hqos-map east.auto-spare1 shaper-rate 200000",
      "hqos-map east.auto-spare1 shaper-burst-size 245",
    ]);
    expect(applyTo(router, eastAndWest()).lines[0]).toBe("no hqos-map east.auto-spare1 match vlan 100");
    expect(router.runningConfig()).toBe(idle);
  });

  test("takes the spare of one that is ceased in the same run, and none of its shapers", () => {
    const router = routerWith(withServices({ 100: gold }, 1));
    applyTo(router, withServices({ 200: { group: "east" } }, 1));
    expect(router.runningConfig().match(/hqos-map.*/g)).toEqual(["hqos-map east.auto-spare1 match vlan 200"]);
  });

  test("of another owner is left alone, and comes back in place after a rebind", () => {
    const router = routerWith(withServices({ 100: gold, 200: inEast() }));
    applyTo(router, withServices({ 200: inEast() }));
    expect(applyTo(router, eastAndWest(), false).lines).toEqual([]);
    expect(impactsOf(applyTo(router, eastAndWest(5), false).steps)).toEqual([expect.stringContaining("bound again")]);
    expect(router.runningConfig().match(/hqos-map.*/g)).toEqual([
      "hqos-map east.auto-spare2 match vlan 200",
      "hqos-map east.auto-spare2 shaper-rate 100000",
    ]);
  });

  test("moves only when it names another group, and that is an interruption", () => {
    const { lines, impacts } = change(
      withServices({ 100: inEast() }),
      withServices({ 100: { ...inEast(), group: "west" } }),
    );
    expect(mapLines(lines)).toEqual([
      "hqos-map west.auto-spare1 shaper-rate 100000",
      "no hqos-map east.auto-spare1 match vlan 100",
      "hqos-map west.auto-spare1 match vlan 100",
      "no hqos-map east.auto-spare1 shaper-rate 100000",
    ]);
    expect(impacts).toEqual([expect.stringContaining("vlan 100 leaves its queues")]);
  });

  test("trades places with another in two full groups", () => {
    const both = (first: string, second: string) => ({
      ...tree({ children: { a: { spares: 1 }, b: { spares: 1 } } }),
      ...services({ 100: { group: first }, 200: { group: second } }),
    });
    const router = routerWith(both("a", "b"));
    applyTo(router, both("b", "a"));
    expect(placesOn(router)).toEqual({ 100: "b.auto-spare1", 200: "a.auto-spare1" });
  });

  test("returns to its shapers after someone has removed its match", () => {
    const router = routerWith(withServices({ 100: inEast("10Mbps"), 200: inEast() }));
    applyTo(router, withServices({ 200: inEast() }));
    const before = router.runningConfig();
    router.configure(["interface ethernet 1/1", "no hqos-map east.auto-spare2 match vlan 200"]);
    applyTo(router, services({ 200: inEast() }), false);
    expect(router.runningConfig()).toBe(before);
  });

  test("returns to them even if a new service chooses before it", () => {
    const router = routerWith(withServices({ 200: inEast() }));
    router.configure(["interface ethernet 1/1", "no hqos-map east.auto-spare1 match vlan 200"]);
    applyTo(router, withServices({ 100: inEast("10Mbps"), 200: inEast() }));
    expect(placesOn(router)).toEqual({ 100: "east.auto-spare2", 200: "east.auto-spare1" });
  });

  test("finds a template's queue by its number, and its rate for a burst that is a time", () => {
    const hqosTemplates = { biz: { level: 3, rate: "50Mbps", queues: { 3: { flow: "voice", rate: "5Mbps" } } } };
    const idle = { hqosTemplates, ...tree({ spares: 2, spare: { use: "biz", weight: 4 } }) };
    const { lines } = change(idle, {
      ...idle,
      ...services({ 100: { burst: "5ms", queues: { 3: { burst: "10ms" } } } }),
    });
    expect(mapLines(lines)).toEqual([
      "hqos-map auto-spare1 shaper-burst-size 31",
      "hqos-map auto-spare1.voice shaper-burst-size 7",
      "hqos-map auto-spare1 match vlan 100",
    ]);
  });

  test("fills alike groups evenly, after those that name their group", () => {
    const router = routerWith({
      ...tree({ children: { b: { spares: 2 }, a: { spares: 2 } } }),
      ...services({ 1: {}, 2: {}, 3: { group: "a" }, 4: { group: "a" } }),
    });
    expect(placesOn(router)).toEqual({
      1: "b.auto-spare1",
      2: "b.auto-spare2",
      3: "a.auto-spare1",
      4: "a.auto-spare2",
    });
    expect(placesOn(routerWith(withServices({ 1: { group: "." }, 2: { group: "." }, 3: { group: "." } })))).toEqual({
      1: "east.auto-spare1",
      2: "east.auto-spare2",
      3: "west.auto-spare1",
    });
  });

  test("tells where it is", () => {
    const { declared } = reviewOn(routerWith(), withServices({ 100: inEast() }));
    expect(declared.flatMap((object) => placeOfService(object) ?? [])).toEqual([
      { port: "1/1", path: "east.auto-spare1" },
    ]);
  });
});

test.each([
  ["no tree", services({ 100: {} }), /^UNDEFINED_REFERENCE: Port 1\/1 has no HQoS tree/],
  [
    "no spares",
    { ...tree({ children: { a: { vlan: 1 } } }), ...services({ 100: {} }) },
    /^HQOS_NO_SPARE: .* has no spares/,
  ],
  [
    "no free spare",
    { ...tree({ spares: 1, minSpares: 0 }), ...services({ 1: {}, 2: {} }) },
    /^HQOS_NO_SPARE: .*for vlan 2/,
  ],
  ["no group", withServices({ 100: {} }), /^HQOS_GROUP_NEEDED: .*east, west/],
  ["a misspelt group", withServices({ 100: { group: "eats" } }), /^HQOS_UNKNOWN_NODE: .*Did you mean.*east/],
  ["another tree", withServices({ 100: { ...inEast(), policy: "u" } }), /^INVALID_PORT: .*tree t, not to u/],
  ["a range of ports", withServices({ 100: { port: "1/1-1/2" } }), /^INVALID_PORT: A service is on one port/],
  [
    "a match of the tree",
    { ...tree({ spares: 3, children: { a: { vlan: 100 } } }), ...services({ 100: {} }) },
    /^HQOS_MATCH_CONFLICT: .*node a matches vlan 100/,
  ],
  [
    "an I-SID beside a plain VLAN",
    { ...tree({ spares: 3, children: { a: { vlan: 1 } } }), ...services({ 100: { isid: 300 } }) },
    /^HQOS_MATCH_CONFLICT: .*I-SID/,
  ],
  [
    "a long burst",
    withServices({ 100: { ...inEast(), burst: "50ms" } }),
    /^OUT_OF_RANGE: .*comes to 611KB.*at most 20.9ms/,
  ],
  ["a time without a rate", withServices({ 100: { group: "east", burst: "5ms" } }), /^MISSING_KEY: .*has no rate/],
  ["a low rate", withServices({ 100: inEast("500kbps") }), /^OUT_OF_RANGE/],
  [
    "a queue that the spare lacks",
    { ...tree({ spares: 3, spare: { omitQueues: [2] } }), ...services({ 100: { queues: { 2: { rate: "5Mbps" } } } }) },
    /^HQOS_UNKNOWN_NODE: .*auto-spare1.q2/,
  ],
  ["nine flows", tree({ spares: 8, children: { a: { vlan: 1 } } }), /^CAPACITY_EXCEEDED: There are 9 flows/],
  ["a shape without spares", tree({ spare: { weight: 2 } }), /^MISSING_KEY: spare is set, but spares is missing/],
  ["few spares", withServices({ 1: inEast(), 2: inEast() }), /^HQOS_SPARES_LOW: .*east has 1 of 3 left\./],
  ["fewer than asked", { ...tree({ spares: 8, minSpares: 8 }), ...services({ 1: {} }) }, /^HQOS_SPARES_LOW: .*7 of 8/],
])("%s is told once", (_, profile, expected) => {
  expect(problems(profile)).toEqual([expect.stringMatching(expected)]);
});

test("idle spares draw no warning, and a low count can be silenced", () => {
  expect(problems(tree({ spares: 1 }))).toEqual([]);
  expect(problems({ ...tree({ spares: 1, silence: ["HQOS_SPARES_LOW"] }), ...services({ 1: {} }) })).toEqual([]);
});

test("spares cannot be lowered below one that is in use, whoever owns it", () => {
  const router = routerWith(withServices({ 100: inEast(), 200: inEast() }));
  for (const profile of [eastAndWest(1), withServices({ 100: inEast(), 200: inEast() }, 1)])
    expect(problems(profile, router)).toContainEqual(
      expect.stringMatching(/^HQOS_SPARE_IN_USE: .*vlan 200 is in east.auto-spare2/),
    );
});

test("a burst in overrides may be a time of the node's rate", () => {
  const profile = (overrides?: object) => ({
    hqosTemplates: { biz: { level: 3, rate: "50Mbps" } },
    ...tree({ children: { a: { vlan: 1, use: "biz" }, b: { vlan: 2, rate: "100Mbps" } }, overrides }),
  });
  const { lines } = change(profile(), profile({ "1/1": { a: { burst: "5ms" }, b: { burst: "5ms" } } }));
  expect(mapLines(lines)).toEqual(["hqos-map a shaper-burst-size 31", "hqos-map b shaper-burst-size 62"]);
});

test("a child called spare1 is an ordinary one", () => {
  const router = routerWith(tree({ children: { spare1: { vlan: 100 }, spare2: {} } }));
  expect(read(router).qos.keys.filter((key) => !key.startsWith("HQoS policy"))).toEqual(["HQoS binding on 1/1"]);
  expect(problems(services({ 200: {} }), router)).toEqual([expect.stringContaining("has no spares")]);
});

test("an idle spare, and a group of nothing else, take no share", () => {
  const router = read(
    routerWith({
      ...tree({ children: { a: { spares: 8 }, b: { spares: 8 } } }),
      ...services({ 1: { group: "a" }, 2: { group: "a", rate: "1Gbps" } }),
    }),
  );
  const egress = egressTree(router, "1/1");
  const guaranteed = (vlan: number) => sharesOf(egress).get(routeOf(egress, { vlan }, 0).at(-2)!)?.guaranteedBps;
  expect([guaranteed(1), guaranteed(2)]).toEqual([9e9, 1e9]);
});

describe("an import plans to nothing", () => {
  const voice = { rate: "50Mbps", weight: 2, queues: { 3: { flow: "voice", rate: "5Mbps" } } };
  const terms = { rate: "20Mbps", queues: { 3: { rate: "2Mbps" } } };
  test.each([
    ["groups", withServices({ 100: inEast(), 200: { group: "west" } })],
    ["a shape", { ...tree({ spares: 3, spare: voice, other: {} }), ...services({ 100: terms }) }],
    [
      "a strict root",
      {
        ...tree({ scheduler: "strict", spares: 2, children: { a: { spares: 1 } }, other: {} }),
        ...services({ 1: { group: "." } }),
      },
    ],
    ["shapers without a match", tree({ spares: 2, overrides: { "1/1": { "auto-spare2.q1": { rate: "5Mbps" } } } })],
  ])("with %s", (_, profile) => {
    const router = routerWith(profile);
    const { profile: imported, diagnostics } = importQos(read(router));
    expect([diagnostics, applyTo(router, imported).lines]).toEqual([[], []]);
    expect(JSON.stringify(imported)).toContain('"spares":');
    expect(routerWith(imported).runningConfig()).toBe(router.runningConfig());
  });
});

describe("the children of a weighted node", () => {
  const named = (names: string, more = {}) =>
    tree({ ...more, children: Object.fromEntries([...names].map((name) => [name, { vlan: name.charCodeAt(0) }])) });

  test("may be sorted", () => {
    expect(change(named("cab"), named("abc")).lines).toEqual([]);
    expect(change(named("cab"), named("abc", { rate: "1Gbps" }))).toMatchObject({
      summaries: ["change HQoS policy t"],
      impacts: [],
    });
  });

  test("keep their inputs when one comes and one goes", () => {
    const { lines } = change(named("bcd"), named("acd"));
    expect(lines.filter((line) => /scheduler-flow [a-d] /.test(line))).toEqual([
      " no scheduler-flow b scheduler-input 7 scheduler-policy t-b",
      " scheduler-flow a scheduler-input 7 scheduler-policy t-a",
    ]);
    expect(change(named("bc"), named("abc")).lines.filter((line) => /scheduler-flow [a-d] /.test(line))).toHaveLength(
      1,
    );
  });

  test("take an input that is written, even from a neighbour", () => {
    const router = routerWith(named("ab"));
    applyTo(router, tree({ children: { a: { vlan: 97 }, b: { vlan: 98, input: 7 } } }));
    expect(router.runningConfig()).toMatch(/flow b scheduler-input 7 .*\n.*flow a scheduler-input 6 /);
  });

  test("are ranked by their order once the node is strict", () => {
    const router = routerWith(named("ab"));
    applyTo(router, named("ba", { scheduler: "strict" }));
    expect(router.runningConfig()).toMatch(/flow b scheduler-input 7 .*\n.*flow a scheduler-input 6 /);
  });
});

test("whoever comes, changes or goes, nobody moves, only hqos-map lines are sent, and each plan converges and undoes", () => {
  const terms = fc.record(
    {
      rate: fc.constantFrom("10Mbps", "100Mbps"),
      burst: fc.constantFrom("5ms", "64KB"),
      queues: fc.dictionary(fc.constantFrom("0", "3"), fc.record({ rate: fc.constantFrom("2Mbps", "5Mbps") })),
    },
    { requiredKeys: ["rate"] },
  );
  const customers = fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 9 }), terms), {
    maxLength: 6,
    selector: ([vlan]) => vlan,
  });
  const idle = tree({ children: { a: { spares: 2 }, b: { children: { c: { spares: 4 } } }, own: { vlan: 50 } } });
  fc.assert(
    fc.property(fc.array(customers, { minLength: 3, maxLength: 6 }), (days) => {
      const router = routerWith(idle);
      for (const day of days) {
        const entries = day.map(([vlan, each], row) => [`row${row}`, { port: "1/1", vlan, group: ".", ...each }]);
        const profile = { ...idle, hqosServices: Object.fromEntries(entries) };
        const [before, places] = [router.runningConfig(), placesOn(router)];
        const { steps, lines } = applyTo(router, profile);
        expect([impactsOf(steps), lines.filter((line) => !/^(no )?hqos-map \S*auto-spare/.test(line))]).toEqual([
          [],
          [],
        ]);
        const after = placesOn(router);
        expect(Object.keys(after)).toHaveLength(day.length + 1);
        for (const vlan of Object.keys(after)) expect(after[vlan]).toBe(places[vlan] ?? after[vlan]);
        expect(applyTo(router, profile).lines).toEqual([]);
        router.configure(toLines(undoOf(steps)));
        expect(router.runningConfig()).toBe(before);
        router.configure(toLines(commandsOf(steps)));
      }
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 30) },
  );
});
