import { describe, expect, test } from "vitest";
import { toLines } from "../../../provider/model/command.js";
import { gapsOf } from "../../../provider/plan/gaps.js";
import { orderWarnings } from "../../../provider/plan/order-warnings.js";
import { commandsOf, plan, undoOf } from "../../../provider/plan/plan.js";
import { reviewOn } from "../../support/policy.js";
import { linesOf, meter, planBetween, routerWith, upTo } from "./policing-states.js";

describe("ACL policers", () => {
  const policer = (index: number, steps = 1, queue = "") =>
    `input access-group name ipv4 a${index}${queue} ${meter(steps)}`;
  function changeFirst(list: (steps: number) => string[]) {
    const [from, to] = [1, 2].map((steps) => linesOf({ ports: { "1/1": list(steps) } }));
    const { router, goal, running, steps, lines } = planBetween(from!, to!);
    router.configure(lines);
    expect(router.runningConfig()).toBe(goal.runningConfig());
    return { lines, gaps: gapsOf(running, steps), warnings: orderWarnings(running, steps) };
  }
  const listOf = (count: number) => (steps: number) =>
    upTo(count).map((index) => policer(index, index === 1 ? steps : 1));

  test("behind the first of 200 are named with their gaps, and a warning", () => {
    const { lines, gaps, warnings } = changeFirst(listOf(200));
    const typed = (index: number) =>
      lines.indexOf(`rate-limit ${policer(index)}`) - lines.indexOf(`no rate-limit ${policer(index)}`);
    const exposed = upTo(196, 5).toReversed();
    expect(gaps).toEqual(
      exposed.map((index) => ({
        traffic: `input ACL a${index}`,
        port: "1/1",
        state: "unpoliced",
        lines: typed(index),
      })),
    );
    expect(warnings).toMatchObject([
      {
        severity: "warning",
        code: "UNPOLICED_GAP",
        message: expect.stringContaining("input ACL a200 on 1/1 is unpoliced for 399 lines"),
      },
    ]);
  });

  test.each([
    { count: 4, longest: undefined, warnings: 0 },
    { count: 5, longest: 9, warnings: 0 },
    { count: 6, longest: 11, warnings: 1 },
  ])("are listed past 8 lines, and warned of past 10: $count of them", ({ count, longest, warnings }) => {
    const result = changeFirst(listOf(count));
    expect([result.gaps[0]?.lines, result.warnings.length]).toEqual([longest, warnings]);
  });

  test("for different queues do not wait for each other", () => {
    const { gaps, lines } = changeFirst((steps) =>
      ["q0", "q1", "q2", "q3"].flatMap((queue) =>
        upTo(3).map((index) => policer(index, queue === "q0" && index === 1 ? steps : 1, ` priority ${queue}`)),
      ),
    );
    expect([gaps, lines.length]).toEqual([[], 26]);
  });
});

describe("HQoS trees", () => {
  const ports = ["1/1", "1/2", "1/3", "1/4", "1/5", "1/6"];
  const services = (first: number, more: object) =>
    Object.fromEntries(upTo(8, first).map((vlan) => [`v${vlan}`, { vlan, ...more }]));
  const tree = (port: string, weight: number, more: object = {}) => ({
    ports: [port],
    children: { east: { weight, children: services(100, more) }, west: { weight: 1, children: services(200, {}) } },
  });

  /** For each port, the lines from its first to its last. */
  function rebuild(from: object, to: object) {
    const router = routerWith([]);
    const planFor = (profile: object) => {
      const { running, desired } = reviewOn(router, profile, true);
      return { running: running.qos, steps: plan(running.qos, desired) };
    };
    router.configure(toLines(commandsOf(planFor(from).steps)));
    const [first, { running, steps }] = [router.runningConfig(), planFor(to)];
    const lines = toLines(commandsOf(steps));
    router.configure(lines);
    expect(planFor(to).steps).toEqual([]);
    router.configure(toLines(undoOf(steps)));
    expect(router.runningConfig()).toBe(first);
    const spanOf = (header: string) => lines.indexOf("exit", lines.lastIndexOf(header)) - lines.indexOf(header) - 2;
    const headers = [...new Set(lines.filter((line) => line.startsWith("interface")))];
    const spans = Object.fromEntries(headers.map((header) => [header.split(" ")[2]!, spanOf(header)]));
    expect(Object.fromEntries(gapsOf(running, steps).map(({ port, lines }) => [port, lines]))).toEqual(spans);
    expect(orderWarnings(running, steps)).toMatchObject([{ code: "UNPOLICED_GAP" }]);
    return spans;
  }
  const trees = (on: string[], weight: number) => ({
    hqosPolicies: Object.fromEntries(on.map((port, index) => [`t${index}`, tree(port, weight)])),
  });

  test("that are unrelated each have the gap of one alone", () => {
    const eight = [...ports, "4/1", "4/2"];
    const alone = rebuild(trees(["1/1"], 2), trees(["1/1"], 3))["1/1"];
    expect(rebuild(trees(eight, 2), trees(eight, 3))).toEqual(Object.fromEntries(eight.map((port) => [port, alone])));
  });

  test("that share a restructured policy are rebuilt together, and apart from the rest", () => {
    const sharing = (scheduler: string, weight: number) => ({
      hqosTemplates: { gold: { level: 3, scheduler } },
      hqosPolicies: { a: tree("1/1", 2, { use: "gold" }), b: tree("1/2", weight), c: tree("1/3", 2, { use: "gold" }) },
    });
    const spans = rebuild(sharing("strict", 2), sharing("weighted", 3));
    expect(spans["1/2"]).toBe(rebuild(trees(["1/1"], 2), trees(["1/1"], 3))["1/1"]);
    expect(spans["1/1"]).toBe(spans["1/3"]);
    expect(spans["1/1"]).toBeGreaterThan(spans["1/2"]!);
  });
});
