import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { netiron, run } from "../support/process.js";
import { scratch } from "../support/scratch.js";
import { codesOf, setUp } from "./support.js";

test.each(readdirSync("examples/traffic"))("%s passes, and fails after the edit that it names", async (file) => {
  const policy = readFileSync(`examples/traffic/${file}`, "utf8");
  const [note, from, to] = /^# To see it fail, change "(.+)" to "(.+)".*$/m.exec(policy)!;
  const cwd = scratch({ "a.yaml": policy, "b.yaml": policy.replace(note, "").replace(from, to) });
  expect((await netiron(["validate", "a.yaml"], { cwd })).stdout).toContain("0 errors, 0 warnings.");
  expect(await netiron(["test", "a.yaml"], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/[3-9] passed, 0 failed/),
  });
  expect(await netiron(["test", "b.yaml"], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/b.yaml:\d+:\d+: error EXPECTATION_BROKEN/),
  });
});

const BROKEN = "expectations: { voice: { traffic: { in: 1/1, dscp: ef }, priority: 7 } }";

test("a broken expectation stops apply and a plan file, and is no drift", async () => {
  const { json, cwd, router, lab } = await setUp(BROKEN);
  const applied = await json("apply", "p.yaml", "--yes", "--skip-unreachable");
  expect([applied.code, codesOf(applied)]).toEqual([1, ["error EXPECTATION_BROKEN"]]);
  expect(router.runningConfig()).toBe(lab.first);

  const planned = await json("plan", "p.yaml", "--out", "plan.json");
  expect([planned.code, planned.devices[0].steps.length, existsSync(join(cwd, "plan.json"))]).toEqual([1, 1, false]);
  expect(codesOf(await json("drift", "p.yaml"))).toEqual([]);
});

test("apply judges by the router, whose unmanaged QoS counts", async () => {
  const { json, router } = await setUp(BROKEN);
  router.configure(["interface ethernet 1/1", "priority 7", "priority force"]);
  expect(await json("test", "p.yaml", "--platform", "mlx")).toMatchObject({
    code: 1,
    devices: [{ name: "pe1", expectations: [{ name: "voice", holds: false }] }],
  });
  expect(await json("apply", "p.yaml", "--yes")).toMatchObject({ code: 0 });
});

test("plan tells the effect in each format", async () => {
  const { command, json } = await setUp(
    "decodeMaps: { v: { field: dscp, ports: [1/1], entries: [{ match: [0], priority: 1 }] } }",
  );
  const message = "DSCP 0 (cs0) into 1/1: priority 0 to 1";
  expect((await json("plan", "p.yaml")).devices[0].effects).toEqual([{ kind: "class", message }]);
  for (const format of ["text", "markdown"])
    expect((await command(["plan", "p.yaml", "--format", format])).stdout).toContain(message);
});

test("an XML parser reads the JUnit report, and a name stays text", async () => {
  const name = '</testcase>"&\u0001';
  const expectations = {
    [name]: { traffic: { dscp: "ef" }, priority: 7 },
    fine: { traffic: { dscp: "ef" }, priority: 5 },
  };
  const cwd = scratch({
    "p.yaml": JSON.stringify({ version: 1, devices: { "<pe>": { platform: "mlx", expectations } } }),
  });
  const { code, stdout } = await netiron(["test", "p.yaml", "--format", "junit"], { cwd });
  const read = `
import json, sys, xml.etree.ElementTree as xml
root = xml.fromstring(sys.stdin.buffer.read())
cases = [[c.get("classname"), c.get("name")[:13], [f.get("message") for f in c.iter("failure")]] for c in root.iter("testcase")]
print(json.dumps([root.get("tests"), root.get("failures"), cases]))`;
  const parsed = await run("python3", ["-c", read], { input: stdout });
  expect([code, JSON.parse(parsed.stdout)]).toEqual([
    1,
    [
      "2",
      "1",
      [
        ["<pe>", name.slice(0, 13), ["The packets get priority 5, not 7."]],
        ["<pe>", "fine", []],
      ],
    ],
  ]);
});

test("a policy without expectations says that nothing was tested", async () => {
  expect(await netiron(["test", "examples/policy-repo/policies"])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("NO_EXPECTATIONS"),
  });
});
