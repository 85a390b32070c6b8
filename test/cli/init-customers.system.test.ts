import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { authorOf } from "../../provider/fleet/state/author.js";
import { loadPolicy } from "../../schema/policy/load-policy.js";
import { netiron } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";

test("a new repo takes the customers of its README, and an edit of the CSV file alone goes through", async () => {
  const cwd = scratch();
  const read = (file: string) => readFileSync(join(cwd, file), "utf8");
  const succeed = async (command: string) => {
    const { code, output } = await netiron(command.split(" "), { cwd });
    expect(code, output).toBe(0);
    return output;
  };
  await succeed("init");
  const [, tariffs, billing] = /## Add customers[^]*?```yaml\n([^]*?)```\s*```text\n([^]*?)```/.exec(
    read("README.md"),
  )!;
  writeFiles(cwd, { "policies/tariffs.yaml": tariffs, "policies/billing.csv": billing });
  await succeed("apply policies --yes");
  expect(await succeed("show policies C1101 --live")).toContain("lab has these lines.");

  writeFiles(cwd, { "policies/billing.csv": billing.replace(",100,", ",200,") });
  expect(await succeed("plan policies --out plan.json")).toContain("from VLAN 100 on 1/2 to VLAN 200 on 1/2");
  await succeed("apply policies --plan plan.json --yes");
  expect(await succeed("show policies 200 --live")).toContain("lab has these lines.");

  // No trigger depends on which files have changed.
  const triggers = ["plan", "apply"].map((name) => parse(read(`.github/workflows/${name}.yml`)).on);
  expect([triggers[0], triggers[1].push]).toEqual(["pull_request", { branches: ["main"] }]);
  expect(read(".gitlab-ci.yml")).not.toMatch(/^\s*-?\s*changes:/m);
});

test("a run tells that its CSV file was not as committed", async () => {
  const cwd = scratch({ "p.yaml": "version: 1\n", "billing.csv": "id\n" });
  for (const command of ["init", "add .", "-c user.name=ci -c user.email=ci@example.net commit -m first"])
    execFileSync("git", command.split(" "), { cwd, stdio: "ignore" });
  const isModified = async () => (await authorOf(loadPolicy([cwd]))).commit!.isModified;
  expect(await isModified()).toBeUndefined();
  writeFiles(cwd, { "billing.csv": "id\nC1\n" });
  expect(await isModified()).toBe(true);
});
