// Each folder is a change that an operator might make: the router in before.cfg, the policy in policy.yaml, and the plan
// in plan.txt. To add one, write the first two and an empty plan.txt, run this file with `--update`, and review the plan.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { type DevicePlan, plan } from "../../../../provider/engine.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { scratch } from "../../../support/scratch.js";

const FOLDER = resolve("test/provider/plan/scenarios");
const scenarios = readdirSync(FOLDER, { withFileTypes: true }).flatMap((entry) =>
  entry.isDirectory() ? entry.name : [],
);

async function planAgainst(config: string, policy: string): Promise<DevicePlan> {
  const running = join(scratch({ "running.cfg": config }), "running.cfg");
  const { devices, diagnostics } = await plan(policy, { running });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(devices).toHaveLength(1);
  return devices[0];
}

function textOf({ steps, gaps, commands, undo }: DevicePlan): string {
  const summaries = steps.flatMap(({ summary, impact }) => (impact ? [summary, `  Impact: ${impact}`] : summary));
  const exposed = gaps.map(({ traffic, port, state, lines }) => `${traffic} on ${port}: ${state} for ${lines} line(s)`);
  return Object.entries({ Steps: summaries, "Long gaps": exposed, Commands: commands, Undo: undo })
    .filter(([, lines]) => lines.length > 0)
    .map(([heading, lines]) => `${heading}\n${lines.map((line) => `  ${line}\n`).join("")}`)
    .join("\n");
}

test.each(scenarios)("%s has its golden plan, converges and comes back", async (name) => {
  const [config, policy, golden] = ["before.cfg", "policy.yaml", "plan.txt"].map((file) => join(FOLDER, name, file));
  const before = readFileSync(config, "utf8");
  const planned = await planAgainst(before, policy);

  // Vitest would write a missing file and pass, although nobody has reviewed it.
  expect(existsSync(golden), `Create an empty ${golden}, and run this test with --update`).toBe(true);
  await expect(textOf(planned)).toMatchFileSnapshot(golden);

  const router = new SimulatedRouter({ config: before });
  router.configure(planned.commands);
  expect(router.runningConfig()).not.toBe(before);
  expect(await planAgainst(router.runningConfig(), policy)).toMatchObject({ steps: [], commands: [] });

  router.configure(planned.undo);
  expect(router.runningConfig()).toBe(before);
});
