// Each failure here says what a new resource still lacks, and where to add it. See docs/adding-a-feature.md.
import { describe, expect, test } from "vitest";
import { validators } from "#built";
import { fitsAlong } from "../../provider/config/dialect/shapes.js";
import { parseRunningConfig } from "../../provider/config/running-config.js";
import { resourceTypes } from "../../provider/features/index.js";
import { toLines } from "../../provider/model/command.js";
import { keysOf } from "../../provider/plan/plan.js";
import { probes, unprobed } from "../../provider/selftest/probes/index.js";
import { schedule } from "../../provider/selftest/schedule.js";
import { planStage } from "../../provider/selftest/stages.js";
import { familyOf } from "../../schema/hardware/catalogue.js";
import type { Area } from "../../schema/resources/area.js";
import { forms } from "../../schema/resources/command-forms.js";
import { figures, limits } from "../../schema/resources/limits.js";
import { areas, resources } from "../../schema/resources/registry.js";
import * as sdk from "../../sdk/index.js";
import { SimulatedRouter } from "../../simulator/router.js";
import { everything, routerOptions } from "../provider/selftest/support.js";

describe.each(Object.entries<Area>(areas))("the area %s", (name, area) => {
  test("each of its entries is in the merged tables, under a key that no other area has", () => {
    const merged: Omit<Area, "lines"> = { resources, forms, limits, figures };
    for (const table of ["resources", "forms", "limits", "figures"] as const) {
      for (const [key, entry] of Object.entries<unknown>(area[table])) {
        const advice = `Rename ${key} in schema/resources/${name}.ts, or merge that area into "${table}"`;
        expect(merged[table][key] === entry, advice).toBe(true);
      }
    }
  });

  test.each(Object.values(area.resources))("$type has a validator, a class and a feature", ({ type, sdk: source }) => {
    const generate = 'Run "npm run generate", and build again';
    expect(`${type}Spec` in validators, generate).toBe(true);
    const write = `Write the class ${type} in sdk/resources, and export it from sdk/index.ts`;
    expect(type in sdk, source === "hand-written" ? write : generate).toBe(true);
    const implement = `Write a ResourceType named "${type}", and list it under "resources" in provider/features/${name}/index.ts`;
    expect(resourceTypes.has(type), implement).toBe(true);
  });

  test("each of its command forms has a probe, or a reason for having none", () => {
    const covered = new Set([...probes.flatMap((probe) => probe.forms), ...Object.keys(unprobed)]);
    const missing = Object.keys(area.forms).filter((form) => !covered.has(form));
    expect(missing, 'Add a probe for each in provider/selftest/probes, or a reason to "unprobed" there').toEqual([]);
  });
});

describe.each(["mlx", "cer"] as const)("on %s", (platform) => {
  const options = routerOptions(platform);
  const start = parseRunningConfig(options.config, { file: "r.cfg" });
  const scheduled = schedule(everything, start);

  // Otherwise a plan would say "no changes" although the router lacks the line.
  test("each object that a probe adds has a step", () => {
    const unplanned = scheduled.flatMap(({ stages }) => {
      const { desired, steps } = planStage(start, stages[0]);
      return [...desired.objects.keys()].filter((key) => !start.qos.objects.has(key) && !keysOf(steps).includes(key));
    });
    expect(unplanned, 'List its kind in "steps", in the index.ts of its folder in provider/features').toEqual([]);
  });

  test("each command of a probe has a template", () => {
    const lacking = scheduled.flatMap(({ commands }) => commands).filter((command) => !fitsAlong(command).at(-1));
    const lines = lacking.map(({ mode, text }) => text ?? mode.at(-1));
    const advice =
      'Add a template to "lines" in the area\'s file in schema/resources. ' +
      "An operand that is not a number must also be named in provider/config/dialect/operands.ts";
    expect(lines, advice).toEqual([]);
  });

  const supported = scheduled.filter(({ probe }) =>
    probe.forms.every((form) => forms[form].support[familyOf(platform)] === "yes"),
  );

  test("the simulator takes every command that the family is known to have", () => {
    for (const { probe, commands } of supported) {
      const lines = toLines(commands);
      const advice = `Add the command of the probe "${probe.name}" to simulator/commands. It sends: ${lines.join(" > ")}`;
      expect(() => new SimulatedRouter(options).configure(lines), advice).not.toThrow();
    }
  });

  test("the simulator can change those lines after it has loaded them from a configuration", () => {
    for (const { probe, commands } of supported) {
      const typed = new SimulatedRouter(options);
      typed.configure(toLines(commands.slice(0, -1)));
      const loaded = new SimulatedRouter({ ...options, config: typed.runningConfig() });
      const advice = `Match the lines of the probe "${probe.name}" in "claims", beside their command in simulator/commands`;
      expect(() => loaded.configure(toLines(commands.slice(-1))), advice).not.toThrow();
    }
  });
});
