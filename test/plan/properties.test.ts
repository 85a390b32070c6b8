import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toLines } from "../../src/provider/features/command.js";
import { importQos } from "../../src/provider/plan/import.js";
import { commandsOf, plan, undoOf } from "../../src/provider/plan/plan.js";
import { isError } from "../../src/schema/diagnostics.js";
import { SimulatedRouter } from "../../src/simulator/router.js";
import { baseConfig } from "../support/lab.js";
import { read, reviewOn } from "../support/policy.js";
import { anyProfile } from "./arbitraries.js";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) };

const QOS_LINE = /^\s*(qos|hqos|rate-limit|policy-map|cir|shaper-|scheduler-|(dscp|pcp|exp)[ -]|priority \d (drop|to))/;

/** The other lines, each with its block. A port that has only QoS has no block without it. */
function withoutQos(config: string) {
  let block = "";
  return config.split("\n").flatMap((line) => {
    if (/^\S/.test(line)) block = line;
    return QOS_LINE.test(line) || /^(!|interface ethernet.*)$/.test(line) ? [] : `${block}: ${line}`;
  });
}

function planFor(router: SimulatedRouter, profile: object) {
  const { running, desired, diagnostics } = reviewOn(router, profile, true);
  expect(diagnostics.filter(isError)).toEqual([]);
  expect(running.lineDiagnostics).toEqual([]);
  return plan(running.qos, desired);
}

/** The simulator throws on a refused line. */
function type(router: SimulatedRouter, commands: Parameters<typeof toLines>[0]) {
  const printed = router.configure(toLines(commands));
  expect(printed.filter((message) => message.startsWith("Warning"))).toEqual([]);
}

describe.each([
  { platform: "mlx", config: baseConfig },
  { platform: "cer", config: baseConfig.replace("T163", "T183").replace(/^module.*\n/gm, "") },
])("on $platform", ({ platform, config }) => {
  const profile = anyProfile(platform === "cer");
  function routerWith(wanted: object) {
    const router = new SimulatedRouter({ config });
    type(router, commandsOf(planFor(router, wanted)));
    return router;
  }

  test("plan(A, B) is accepted, ends at B, plans nothing more, undoes to A, and touches only QoS", () => {
    const rest = withoutQos(new SimulatedRouter({ config }).runningConfig());
    fc.assert(
      fc.property(profile, profile, (a, b) => {
        const router = routerWith(a);
        const atA = router.runningConfig();
        const steps = planFor(router, b);

        type(router, commandsOf(steps));
        expect(router.runningConfig()).toBe(routerWith(b).runningConfig());
        expect(planFor(router, b)).toEqual([]);
        expect(withoutQos(router.runningConfig())).toEqual(rest);

        type(router, undoOf(steps));
        expect(router.runningConfig()).toBe(atA);
        expect(withoutQos(atA)).toEqual(rest);
      }),
      settings,
    );
  });

  test("a plan that is cut after any line can be planned back to A", () => {
    fc.assert(
      fc.property(profile, profile, fc.nat(), (a, b, cut) => {
        const router = routerWith(a);
        const [atA, before] = [router.runningConfig(), read(router)];
        const lines = toLines(commandsOf(planFor(router, b)));
        router.configure(lines.slice(0, cut % (lines.length + 1)));
        type(router, commandsOf(plan(read(router).qos, before.qos)));
        expect(router.runningConfig()).toBe(atA);
      }),
      settings,
    );
  });

  test("an import plans nothing on its router, and recreates it on an empty one", () => {
    fc.assert(
      fc.property(profile, (wanted) => {
        const router = routerWith(wanted);
        const imported = importQos(read(router));
        expect(imported.diagnostics).toEqual([]);
        expect(planFor(router, imported.profile)).toEqual([]);
        expect(routerWith(imported.profile).runningConfig()).toBe(router.runningConfig());
      }),
      settings,
    );
  });
});
