import { describe, expect, test } from "vitest";
import { toLines } from "../../../provider/model/command.js";
import { gapsOf } from "../../../provider/plan/gaps.js";
import { orderWarnings } from "../../../provider/plan/order-warnings.js";
import { undoOf } from "../../../provider/plan/plan.js";
import { diceOf, type Size, twoPolicings } from "./arbitraries/customers.js";
import { linesOf, meter, ownPolicers, planBetween, type Policing, STEP, upTo } from "./policing-states.js";
import { watchVlans } from "./vlan-watcher.js";

/** The simulator must take the plan to its goal, and the undo back. */
function follow(from: Policing, to: Policing) {
  const [before, after] = [linesOf(from), linesOf(to)];
  const { router, goal, running, steps, lines } = planBetween(before, after);
  const [first, undo] = [router.runningConfig(), toLines(undoOf(steps))];
  router.configure(lines);
  expect(router.runningConfig()).toBe(goal.runningConfig());
  router.configure(undo);
  expect(router.runningConfig()).toBe(first);
  return {
    ...watchVlans(before, lines),
    lines,
    ofUndo: () => watchVlans(after, undo),
    told: gapsOf(running, steps),
    warnings: orderWarnings(running, steps).map(({ code }) => code),
  };
}

const ofGroups = (groups: number[], numbers = meter(1)) => groups.map((group) => `input group ${group} ${numbers}`);
const onPorts = (count: number, lines: string[]) => Object.fromEntries(upTo(count).map((port) => [`1/${port}`, lines]));
const groupsOf = (numbers: number[], members: (index: number) => number[]) =>
  Object.fromEntries(numbers.map((group, index) => [group, members(index)]));

/** Two other ports with 250 changes each, which a careless order puts into the gap. */
function busy(steps: number, { ports, ...rest }: Policing): Policing {
  const lines = ownPolicers(upTo(250), meter(steps));
  return { ...rest, ports: { "1/1": lines, "1/6": lines, ...ports } };
}

const many = upTo(100);
const queued = (vlan: number) =>
  ["q0", "q1", "q2", "q3"].map((queue) => `input priority ${queue} vlan-id ${vlan} ${meter(1)}`);
const gold = "policy-map gold";

const shapes: [name: string, from: Policing, to: Policing, longest: number][] = [
  [
    "a VLAN leaves a group for a policer of its own, while other ports have 500 changes",
    busy(1, { groups: { 1: [7, 8] }, ports: { "1/3": ofGroups([1]) } }),
    busy(2, { groups: { 1: [7] }, ports: { "1/3": [...ofGroups([1]), ...ownPolicers([8])] } }),
    3,
  ],
  [
    "a map goes to cir 0 while its customer moves to another map",
    busy(1, { maps: { gold: STEP, silver: STEP }, ports: { "1/3": ownPolicers([8], gold) } }),
    busy(2, { maps: { gold: 0, silver: STEP }, ports: { "1/3": ownPolicers([8], "policy-map silver") } }),
    1,
  ],
  [
    "500 VLAN policers become 250 groups",
    { ports: { "1/1": ownPolicers(upTo(500)) } },
    { groups: groupsOf(upTo(250), (index) => [index + 1, index + 251]), ports: { "1/1": ofGroups(upTo(250)) } },
    2,
  ],
  [
    "a map is emptied while its customer gets numbers of its own",
    busy(1, { maps: { gold: STEP }, ports: { "1/3": ownPolicers([8], gold) } }),
    busy(2, { maps: { gold: undefined }, ports: { "1/3": ownPolicers([8]) } }),
    1,
  ],
  [
    "a VLAN moves between two groups that are on six ports",
    { groups: { 1: [7, 8], 2: [9] }, ports: onPorts(6, ofGroups([1, 2])) },
    { groups: { 1: [7], 2: [8, 9] }, ports: onPorts(6, ofGroups([1, 2])) },
    3,
  ],
  [
    "100 VLAN policers on each of two ports become one group",
    { ports: onPorts(2, ownPolicers(many)) },
    { groups: { 1: many }, ports: onPorts(2, ofGroups([1])) },
    6,
  ],
  [
    "they become a group that was defined before",
    { groups: { 1: many }, ports: onPorts(1, ownPolicers(many)) },
    { groups: { 1: many }, ports: onPorts(1, ofGroups([1])) },
    3,
  ],
  [
    "a large group on six ports gets another number",
    { groups: { 1: many }, ports: onPorts(6, ofGroups([1])) },
    { groups: { 2: many }, ports: onPorts(6, ofGroups([2])) },
    1,
  ],
  [
    "each of 100 groups takes the only VLAN of the next",
    { groups: groupsOf(many, (index) => [index + 1]), ports: onPorts(1, ofGroups(many)) },
    { groups: groupsOf(many, (index) => [index + 2]), ports: onPorts(1, ofGroups(many)) },
    3,
  ],
  [
    "VLAN policers become one for each queue",
    { ports: onPorts(2, ownPolicers(many)) },
    { ports: onPorts(2, many.flatMap(queued)) },
    4,
  ],
  [
    "a port's policer becomes 100 VLAN policers",
    { ports: onPorts(1, [`input ${meter(9)}`]) },
    { ports: onPorts(1, ownPolicers(many)) },
    0,
  ],
  [
    "on a full port, VLANs go into a group as others come out of it",
    { groups: { 1: upTo(50, 991) }, ports: onPorts(1, [...ofGroups([1]), ...ownPolicers(upTo(990))]) },
    { groups: { 1: upTo(50) }, ports: onPorts(1, [...ofGroups([1]), ...ownPolicers(upTo(990, 51))]) },
    3,
  ],
  [
    "a port that is full of groups gets others with the same members",
    { groups: groupsOf(upTo(990), (index) => [index + 1]), ports: onPorts(1, ofGroups(upTo(990))) },
    { groups: groupsOf(upTo(990, 1001), (index) => [index + 1]), ports: onPorts(1, ofGroups(upTo(990, 1001))) },
    1,
  ],
  [
    "policers for queues make way for more than 990 without",
    { ports: onPorts(1, upTo(100, 1101).flatMap(queued)) },
    { withoutPriorities: true, ports: onPorts(1, ownPolicers(upTo(1200))) },
    4,
  ],
];

describe.each(shapes)("%s", (_, from, to, longest) => {
  test.each([
    { way: "there", from, to },
    { way: "back", from: to, to: from },
  ])("and no VLAN waits or has two policers on the way $way", ({ from, to }) => {
    const result = follow(from, to);
    expect(result.longest).toBeLessThanOrEqual(longest);
    expect([result.overlaps, result.told, result.warnings]).toEqual([new Set(), [], []]);
  });
});

test("the undo of a move is as short as the move", () => {
  const [[, from, to, longest]] = shapes as [(typeof shapes)[number]];
  expect(follow(from, to).ofUndo().longest).toBe(longest);
});

test("a port's policer goes before its few successors come", () => {
  const { lines } = follow({ ports: onPorts(1, [`input ${meter(9)}`]) }, { ports: onPorts(1, ownPolicers([7, 8])) });
  expect(lines.slice(1, -1)).toEqual([
    `no rate-limit input ${meter(9)}`,
    ...ownPolicers([7, 8]).map((line) => `rate-limit ${line}`),
  ]);
});

test("a map changes after the customers that leave it, and before those that come", () => {
  const state = (bps: number, map: string) => ({
    maps: { gold: bps, silver: bps },
    ports: onPorts(1, ownPolicers([8], `policy-map ${map}`)),
  });
  const headers = follow(state(STEP, "gold"), state(2 * STEP, "silver")).lines.filter((line) =>
    /^(policy-map|interface)/.test(line),
  );
  expect(headers).toEqual(["policy-map silver", "interface ethernet 1/1", gold]);
});

test("the ARP policer leaves a map before that goes to cir 0", () => {
  const state = (bps: number, map: string) => [
    ...linesOf({ maps: { gold: bps, silver: STEP } }),
    `ip rate-limit arp policy-map ${map}`,
  ];
  expect(planBetween(state(STEP, "gold"), state(0, "silver")).lines).toEqual([
    "ip rate-limit arp policy-map silver",
    ...[gold, "cir 0 cbs 2000", "exit"],
  ]);
});

test("BUM policers are regrouped in a row, among other changes of their port", () => {
  const state = (steps: number, ...traffic: string[]) =>
    linesOf({
      ports: onPorts(2, [...traffic.map((kinds) => `input ${kinds} ${meter(1)}`), ...ownPolicers(many, meter(steps))]),
    });
  const { lines } = planBetween(state(1, "broadcast multicast"), state(2, "broadcast", "multicast"));
  const first = lines.indexOf(`no rate-limit input broadcast multicast ${meter(1)}`);
  expect(lines.slice(first + 1, first + 4)).toEqual([
    ...["broadcast", "multicast"].map((kind) => `rate-limit input ${kind} ${meter(1)}`),
    "exit",
  ]);
});

test("new groups and their policers take one visit to each port", () => {
  const { lines } = follow(
    { groups: { 1: [7, 8] }, ports: onPorts(3, [...ofGroups([1]), ...ownPolicers([20])]) },
    { groups: { 1: [8, 9], 2: [10] }, ports: onPorts(3, [...ofGroups([1, 2]), ...ownPolicers([21])]) },
  );
  expect(lines.filter((line) => line.startsWith("interface"))).toEqual(
    upTo(3).map((port) => `interface ethernet 1/${port}`),
  );
});

describe("where the old policer cannot go first within 8 lines, the new one comes first, with a warning", () => {
  test.each<[string, Policing, Policing]>([
    [
      "a VLAN leaves a group that is on six ports",
      { groups: { 1: [7, 8] }, ports: onPorts(6, ofGroups([1])) },
      { groups: { 1: [7] }, ports: onPorts(6, [...ofGroups([1]), ...ownPolicers([8])]) },
    ],
    [
      "one of two ports gives up a large group",
      { groups: { 1: many }, ports: onPorts(2, ofGroups([1])) },
      { groups: { 1: many }, ports: { "1/1": ofGroups([1]), "1/2": ownPolicers(many) } },
    ],
    [
      "two groups swap their only VLANs",
      { groups: { 1: [7], 2: [8] }, ports: onPorts(1, ofGroups([1, 2])) },
      { groups: { 1: [8], 2: [7] }, ports: onPorts(1, ofGroups([1, 2])) },
    ],
  ])("%s", (_, from, to) => {
    for (const { longest, overlaps, warnings } of [follow(from, to), follow(to, from)])
      expect([longest <= 3, overlaps.size > 0, warnings]).toEqual([true, true, ["OVERLAP_DURING_CHANGE"]]);
  });
});

test("a port that is full of groups cannot regroup without a gap, and the plan says so", () => {
  const state = (first: number, other: (index: number) => number) => ({
    groups: groupsOf(upTo(990, first), (index) => [index + 1, 1001 + other(index)]),
    ports: onPorts(1, ofGroups(upTo(990, first))),
  });
  const { longest, told, warnings } = follow(
    state(1, (index) => index),
    state(1001, (index) => (index + 1) % 990),
  );
  expect([told[0]?.lines, warnings]).toEqual([longest, expect.arrayContaining(["UNPOLICED_GAP"])]);
});

describe("in random plans", () => {
  const firstSeed = Number(process.env.SEED ?? 1);
  const small = Number(process.env.RUNS ?? 150);

  /** Such a map has no harmless side for customers to move on. */
  const staysAtZeroOrEmpty = (from: Policing, to: Policing) =>
    Object.entries(from.maps!).some(([name, bps]) => !bps && !to.maps![name]);

  function check(seed: number, sizeOf: (dice: ReturnType<typeof diceOf>) => Size) {
    const dice = diceOf(seed);
    const [from, to] = twoPolicings(sizeOf(dice), dice);
    const { gaps, longest, overlaps, told, warnings, lines } = follow(from, to);
    const isBounded = !staysAtZeroOrEmpty(from, to);
    if (isBounded) expect([longest <= 8, told], `seed ${seed}`).toEqual([true, []]);
    const said = new Map(told.map(({ port, traffic, lines }) => [`${port} ${traffic}`, lines]));
    for (const [name, gap] of [...gaps].filter(([, gap]) => gap > 8)) {
      // A VLAN that no policer of the port names is told of with the port's traffic.
      expect(
        said.get(name) ?? said.get(name.replace(/VLAN \d+/, "traffic")),
        `seed ${seed}, ${name}`,
      ).toBeGreaterThanOrEqual(gap);
    }
    expect(warnings.includes("OVERLAP_DURING_CHANGE"), `seed ${seed}`).toBe(overlaps.size > 0);
    return isBounded ? lines.length : 0;
  }

  test("no VLAN waits for more than 8 lines, or else the plan names it", () => {
    const lengths = upTo(small, firstSeed).map((seed) =>
      check(seed, ({ pick }) => ({
        vlans: pick([3, 6, 12, 40]),
        groups: pick([1, 2, 3, 6]),
        ports: pick([1, 1, 2, 4]),
      })),
    );
    expect(lengths.filter((length) => length > 8).length).toBeGreaterThan(small / 2);
  });

  test("nor does one wait in plans of thousands of lines", () => {
    const lengths = upTo(5, firstSeed).map((seed) =>
      check(seed, ({ pick }) => ({ vlans: 300, groups: pick([3, 20, 100]), ports: pick([2, 4]) })),
    );
    expect(Math.max(...lengths)).toBeGreaterThan(1500);
  });

  test("one that is cut after any line can be planned on, and back", () => {
    for (const seed of upTo(small / 5, firstSeed)) {
      const dice = diceOf(seed);
      const [from, to] = twoPolicings({ vlans: 12, groups: 3, ports: 3 }, dice).map(linesOf) as [string[], string[]];
      const { lines } = planBetween(from, to);
      const typed = lines.slice(0, dice.pick(upTo(lines.length + 1, 0)));
      for (const wanted of [from, to]) {
        const { router, goal, lines: rest } = planBetween([...from, ...typed], wanted);
        router.configure(rest);
        expect(router.runningConfig(), `seed ${seed}`).toBe(goal.runningConfig());
      }
    }
  });
});
