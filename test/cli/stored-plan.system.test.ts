import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";

// The plan cuts a rate on pe1 by 30%, under a limit of 20%, and has no commands for pe2.
test.each([[[]], [["policy.yaml"]]])("with %j, a stored plan is guarded and recorded", async (policy) => {
  const cwd = scratch();
  cpSync("test/fixtures/plans/v1-with-state", cwd, { recursive: true });
  const apply = (...flags: string[]) =>
    netiron(["apply", ...policy, "--plan", "plan.json", "--yes", ...flags], { cwd });
  expect(await apply()).toMatchObject({ code: 1, stderr: expect.stringContaining("error RATE_CUT") });
  expect(await apply("--allow-rate-cut", "--message", "Agreed")).toMatchObject({ code: 0 });
  expect((await netiron(["history", "policy.yaml"], { cwd })).stdout).toContain("Agreed");
  expect(await netiron(["drift", "policy.yaml"], { cwd })).toMatchObject({ code: 0 });
});
