import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";

const yamlIn = (page: string) => /```yaml\n([^]*?)```/.exec(readFileSync(page, "utf8"))![1]!;

test("the README's policy goes through its four commands", async () => {
  const cwd = scratch({ "policy.yaml": yamlIn("README.md") });
  for (const command of ["validate", "plan", "apply", "drift"]) {
    expect(await netiron([command, "policy.yaml"], { cwd, input: "y\n" })).toMatchObject({ code: 0 });
  }
});

test("the manual's examples are valid", async () => {
  const tree = yamlIn("docs/features.md").replace(/^/gm, "      ");
  const cwd = scratch({
    "a.yaml": yamlIn("docs/policies.md"),
    "b.yaml": `version: 1\ndevices:\n  pe2:\n    hqosPolicies:\n${tree}`,
  });
  expect(await netiron(["validate", "."], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("0 errors, 0 warnings"),
  });
});
