import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { typeOf } from "../../../provider/config/dialect/operands.js";
import { allShapes, blockOf, fit, fitsAlong, type Shape } from "../../../provider/config/dialect/shapes.js";
import type { Command } from "../../../provider/model/command.js";
import { commandsOf, plan, undoOf } from "../../../provider/plan/plan.js";
import { nameOf } from "../../../provider/selftest/probe.js";
import { probesWithVariants } from "../../../provider/selftest/probes/index.js";
import { schedule } from "../../../provider/selftest/schedule.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { anyProfile } from "../plan/arbitraries/index.js";
import { read, reviewOn } from "../../support/policy.js";
import { everything, probeRouter, routerOptions, stateOf } from "./support.js";

const PLATFORMS = ["mlx", "cer"] as const;
const request = { ...everything, triesVariants: true };
const routerOf = (platform: (typeof PLATFORMS)[number]) => new SimulatedRouter(routerOptions(platform));
const labelOf = ({ block, template }: Shape) => `${block}: ${template.text}`;

const fitsOf = (command: Command) => fitsAlong(command).flatMap((found) => found ?? []);

const scheduled = { mlx: schedule(request, read(routerOf("mlx"))), cer: schedule(request, read(routerOf("cer"))) };
const sent = Object.values(scheduled).flatMap((all) => all.flatMap(({ commands }) => commands.flatMap(fitsOf)));

const NEVER_SENT: [reason: string, shapes: RegExp][] = [
  ["It needs a reload.", /extended-qos-mode|system-init/],
  ["Its operands are not known.", /qos-multicast/],
  ["A router prints it for several lines of ours.", /\{more\}/],
  ["A burst is for one family, and shutdown for the other.", /\{burst\} shutdown/],
];

const ONE_VALUE: [reason: string, shapes: RegExp][] = [
  ["Only queue 7 is not in that pool by default.", /buffer-pool bronze$/],
];

function expectOnly(shapes: Shape[], exemptions: typeof NEVER_SENT, advice: string) {
  const labels = shapes.map(labelOf);
  expect(
    labels.filter((label) => !exemptions.some(([, pattern]) => pattern.test(label))),
    advice,
  ).toEqual([]);
  expect(exemptions.filter(([, pattern]) => !labels.some((label) => pattern.test(label)))).toEqual([]);
}

test("every variant of every line is sent", () => {
  expectOnly(
    allShapes().filter((shape) => !sent.some((found) => found.shape === shape)),
    NEVER_SENT,
    "Add a probe that sends each of these lines in provider/selftest/probes",
  );
});

test("each is sent twice with numbers that differ within the line, and from one time to the other", () => {
  const lacking = [...new Set(sent.map(({ shape }) => shape))].filter((shape) => {
    const names = shape.template.slots.map(({ name }) => name).filter((name) => typeOf(name) === "number");
    const samples = sent
      .filter((found) => found.shape === shape)
      .map(({ operands }) => names.map((name) => operands[name]))
      .filter((values) => new Set(values).size === values.length);
    return !samples.some((one) => samples.some((other) => one.every((value, index) => value !== other[index])));
  });
  expectOnly(
    lacking,
    ONE_VALUE,
    "In provider/selftest/probes, send each of these lines twice, with all numbers different",
  );
});

test("probes have names of their own", () => {
  expect(new Set(probesWithVariants.map(({ name }) => name)).size).toBe(probesWithVariants.length);
});

describe.each(PLATFORMS)("on %s", (platform) => {
  test("every probe can run, and sends the forms that it is for", () => {
    for (const { probe, commands, obstacle } of scheduled[platform]) {
      expect(obstacle, probe.name).toBeUndefined();
      const forms = commands.map(({ form }) => nameOf(form));
      expect(forms, probe.name).toEqual(expect.arrayContaining([...probe.forms]));
    }
  });

  test("the simulator passes them", async () => {
    const router = routerOf(platform);
    const before = stateOf(router);
    const { report } = await probeRouter(router, () => true, request);
    const failures = report.forms.filter(({ isFailure }) => isFailure).flatMap(({ trials }) => trials);
    expect(failures.filter(({ verdict }) => verdict !== "taken")).toEqual([]);
    expect([report.outcome, stateOf(router)]).toEqual(["passed", before]);
  });

  test("each command of a random plan is a line of the catalogue", () => {
    const router = routerOf(platform);
    const commands = fc.sample(anyProfile(platform === "cer"), { seed: 1, numRuns: 80 }).flatMap((profile) => {
      const { running, desired } = reviewOn(router, profile, true);
      const steps = plan(running.qos, desired);
      return [...commandsOf(steps), ...undoOf(steps)];
    });
    const strangers = commands.flatMap(({ mode, text }) => {
      const isKnown = text === undefined ? blockOf(mode) : fit(blockOf(mode), text);
      return isKnown ? [] : [...mode, text].join(" > ");
    });
    expect(commands.length).toBeGreaterThan(1000);
    // Its operands are not known, so the catalogue has it with numbers only.
    const hasWords = (line: string) => /^(no )?qos-multicast \S+ .*[a-z]/.test(line);
    expect([...new Set(strangers)].filter((line) => !hasWords(line))).toEqual([]);
  });
});
