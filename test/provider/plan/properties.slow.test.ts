import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toLines } from "../../../provider/model/command.js";
import { importQos } from "../../../provider/config/import.js";
import { commandsOf, plan, undoOf } from "../../../provider/plan/plan.js";
import { forms } from "../../../schema/resources/command-forms.js";
import { familyOf } from "../../../schema/hardware/catalogue.js";
import { isError } from "../../../schema/diagnostics/diagnostics.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { asCer, edgeConfig } from "../../support/lab.js";
import { read, reviewOn, withoutQos } from "../../support/policy.js";
import { anyProfile } from "./arbitraries/index.js";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) };

function planFor(router: SimulatedRouter, profile: object) {
  const { running, desired, diagnostics } = reviewOn(router, profile, true);
  expect(diagnostics.filter(isError)).toEqual([]);
  // Some policies bind a DSCP encode map and switch it off.
  expect(running.lineDiagnostics.filter(({ message }) => !message.startsWith("DSCP encoding is thought"))).toEqual([]);
  return plan(running.qos, desired);
}

/** The simulator throws on a refused line. Four TM queues draw a warning that no order of commands avoids. */
function type(router: SimulatedRouter, commands: Parameters<typeof toLines>[0]) {
  const printed = router.configure(toLines(commands));
  expect(printed.filter((message) => message.startsWith("Warning") && !message.includes("TM queues"))).toEqual([]);
}

/** The children of a weighted group keep the inputs that they had, so those depend on what came before. */
const withoutWeightedInputs = (router: SimulatedRouter) =>
  router
    .runningConfig()
    .replace(/(?<=level-[0-2]\n(?: shaper.*\n)* scheduler-type weighted\n)(?: scheduler-flow .*\n)+/g, (flows) =>
      flows
        .replace(/ scheduler-input \d/g, "")
        .split("\n")
        .sort()
        .join("\n"),
    );

describe.each([
  { platform: "mlx", config: edgeConfig },
  { platform: "cer", config: asCer(edgeConfig) },
] as const)("on $platform", ({ platform, config }) => {
  const profile = anyProfile(platform === "cer");
  function routerWith(wanted: object) {
    const router = new SimulatedRouter({ config });
    type(router, commandsOf(planFor(router, wanted)));
    return router;
  }

  test("the random policies lead to every command that the family is known to have", () => {
    const router = new SimulatedRouter({ config });
    const steps = fc.sample(profile, { seed: 1, numRuns: 60 }).flatMap((wanted) => planFor(router, wanted));
    const sent = new Set([...commandsOf(steps), ...undoOf(steps)].map(({ form }) => form));
    // These go with encode maps, which a CES or CER does not use, or with taking back an entry of a map that stays.
    const elsewhere = platform === "cer" ? ["encodeSwitch", "decodeEntryRemoval"] : ["decodeEntryRemoval"];
    const unsent = Object.entries(forms).filter(
      ([, form]) => form.support[familyOf(platform)] === "yes" && !sent.has(form),
    );
    const advice = "Add a generator for the form's section to its area's file in test/provider/plan/arbitraries";
    expect(unsent.map(([name]) => name).sort(), advice).toEqual(elsewhere.sort());
  });

  test("plan(A, B) is accepted, ends at B, plans nothing more, undoes to A, and touches only QoS", () => {
    const rest = withoutQos(new SimulatedRouter({ config }).runningConfig());
    fc.assert(
      fc.property(profile, profile, (a, b) => {
        const router = routerWith(a);
        const atA = router.runningConfig();
        const steps = planFor(router, b);

        type(router, commandsOf(steps));
        expect(withoutWeightedInputs(router)).toBe(withoutWeightedInputs(routerWith(b)));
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
