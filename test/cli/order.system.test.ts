import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";
import { codesOf } from "./support.js";

/** A router, a policy for it, and the plan file of a release that ordered steps by kind of object. */
function setUp() {
  const cwd = scratch();
  cpSync("test/fixtures/plans/v1-by-kind", cwd, { recursive: true });
  const env = { NETIRON_STATE_DIR: scratch() };
  const command = (...args: string[]) => netiron(args, { cwd, env });
  const json = async (...args: string[]) => {
    const { code, stdout } = await command(...args, "--format", "json");
    return { code, ...JSON.parse(stdout) };
  };
  return { cwd, command, json, applyFile: () => json("apply", "--plan", "plan.json", "--yes", "--allow-interruption") };
}

test("a plan file in an earlier order is applied, and a long gap only warns", async () => {
  const { json, applyFile } = setUp();
  const applied = await applyFile();
  expect(applied.code).toBe(0);
  expect(codesOf(applied)).toEqual(expect.arrayContaining(["warning PLAN_REORDERED", "warning UNPOLICED_GAP"]));
  expect((await json("drift", "policy.yaml")).code).toBe(0);
});

test("an edited one is refused", async () => {
  const { cwd, applyFile } = setUp();
  const read = (file: string) => readFileSync(join(cwd, file), "utf8");
  const router = read("simulator.json");
  writeFileSync(join(cwd, "plan.json"), read("plan.json").replace("no vlan 12 to 13", "no vlan 11 to 13"));
  expect(codesOf(await applyFile())).toContain("error PLAN_MISMATCH");
  expect(read("simulator.json")).toBe(router);
});

describe("a plan says who is exposed", () => {
  const told = "input ACL 60 on 1/5 is unpoliced for 11 lines";

  test("in JSON", async () => {
    const { devices } = await setUp().json("plan", "policy.yaml");
    expect(devices[0].gaps).toContainEqual({ traffic: "input ACL 60", port: "1/5", state: "unpoliced", lines: 11 });
  });

  test.each(["text", "markdown"])("in %s, also from a shard's result", async (format) => {
    const { cwd, command } = setUp();
    const { stdout } = await command("plan", "policy.yaml", "--format", format);
    expect(stdout).toMatch(new RegExp(`Exposed during the change[^]*^ *${told}$`, "m"));
    writeFileSync(
      join(cwd, "1.json"),
      (await command("plan", "policy.yaml", "--shard", "1/1", "--format", "shard")).stdout,
    );
    expect((await command("merge", "1.json", "--format", format)).stdout).toBe(stdout);
  });
});
