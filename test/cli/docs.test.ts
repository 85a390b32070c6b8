import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { edgeConfig } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";

const yamlIn = (page: string) => /```yaml\n([^]*?)```/.exec(readFileSync(page, "utf8"))![1]!;

test("the README's policy goes through its four commands", async () => {
  const cwd = scratch({ "policy.yaml": yamlIn("README.md") });
  for (const command of ["validate", "plan", "apply", "drift"]) {
    expect(await netiron([command, "policy.yaml"], { cwd, input: "y\n" })).toMatchObject({ code: 0 });
  }
});

test("the manual's policy is valid", async () => {
  const cwd = scratch({ "a.yaml": yamlIn("docs/policies.md") });
  expect(await netiron(["validate", "."], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("0 errors, 0 warnings."),
  });
});

test.each(readdirSync("docs/features"))("the example of %s plans without a warning", async (page) => {
  const sections = yamlIn(`docs/features/${page}`).replace(/^/gm, "    ");
  const cwd = scratch({ "p.yaml": `version: 1\ndevices:\n  pe1:\n${sections}`, "r.cfg": edgeConfig });
  const { code, stdout } = await netiron(["plan", "p.yaml", "--running", "r.cfg", "--format", "json"], { cwd });
  const { diagnostics, devices } = JSON.parse(stdout);
  expect([code, diagnostics.filter(({ severity }) => severity !== "info")]).toEqual([0, []]);
  expect(devices[0].commands.length).toBeGreaterThan(5);
});
