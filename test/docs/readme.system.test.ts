import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { edgeConfig } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";

const yamlIn = (page: string) => /```yaml\n([^]*?)```/.exec(readFileSync(page, "utf8"))![1]!;

test("the README's policy goes through each of its commands", async () => {
  const cwd = scratch({ "policy.yaml": yamlIn("README.md") });
  const commands = [...readFileSync("README.md", "utf8").matchAll(/^npx netiron (.+?) +#/gm)];
  expect(commands).toHaveLength(9);
  for (const [, command] of commands) {
    const { code, output } = await netiron(command.split(" "), { cwd, input: "y\n" });
    expect(code, command).toBe(0);
    // The policy has no expectations, and `test` must say so.
    expect(output.match(/warning [A-Z_]+/g), command).toEqual(
      command.startsWith("test") ? ["warning NO_EXPECTATIONS"] : null,
    );
  }
});

test("the manual's policy is valid", async () => {
  const cwd = scratch({ "a.yaml": yamlIn("docs/reference/policies.md") });
  expect(await netiron(["validate", "."], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("0 errors, 0 warnings."),
  });
});

const pages = [
  ...readdirSync("docs/reference/features").map((page) => `reference/features/${page}`),
  "tasks/expectations.md",
];

/** The examples put their VLANs on any of the first four ports. */
const trunks = edgeConfig.replace(/(un)?tagged ethe .*/g, "tagged ethe 1/1 to 1/4");

test.each(pages)("the example of %s plans without a warning", async (page) => {
  const sections = yamlIn(`docs/${page}`).replace(/^/gm, "    ");
  const cwd = scratch({ "p.yaml": `version: 1\ndevices:\n  pe1:\n${sections}`, "r.cfg": trunks });
  const { code, stdout } = await netiron(["plan", "p.yaml", "--running", "r.cfg", "--format", "json"], { cwd });
  const { diagnostics, devices } = JSON.parse(stdout);
  expect([code, diagnostics.filter(({ severity }) => severity !== "info")]).toEqual([0, []]);
  expect(devices[0].commands.length).toBeGreaterThan(5);
});
