import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { apply, type ApplyOptions, loadPlan, plan, type PlanOptions } from "../../../provider/engine.js";
import { codesOf, deviceYaml, POLICER } from "../../cli/support.js";
import { startLab } from "../../support/lab.js";
import { scratch } from "../../support/scratch.js";

const STRICT = ["guards: {}", "state: { folder: state }"];
const FOREIGN_QOS = "qos queue-type 3 wred enable";

/** A policy for pe1 and pe2, and a third router that it does not name. */
async function setUp(keys = "") {
  const [pe1, pe2, other] = await Promise.all([startLab(), startLab(), startLab()]);
  for (const [name, value] of Object.entries(pe1.env)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  const folder = scratch({
    "p.yaml": `version: 1\n${keys}\ndevices:${deviceYaml("pe1", pe1.port)}${deviceYaml("pe2", pe2.port)}\n`,
  });
  const [policy, out] = [join(folder, "p.yaml"), join(folder, "plan.json")];
  const rewrite = (file: string, change: (text: string) => string) =>
    writeFileSync(file, change(readFileSync(file, "utf8")));
  const logins = () => [pe1, pe2, other].reduce((sum, { router }) => sum + router.activity.connections, 0);
  return {
    ...{ pe1, pe2, other, out },
    editPolicy: (from: string, to: string) => rewrite(policy, (text) => text.replace(from, to)),
    async makePlan(options: PlanOptions = {}, edit?: (file) => unknown) {
      expect((await plan(policy, { ...options, out })).ok).toBe(true);
      const file = JSON.parse(readFileSync(out, "utf8"));
      edit?.(file);
      writeFileSync(out, JSON.stringify(file));
    },
    async applyPlan(options: ApplyOptions = {}) {
      const before = logins();
      const result = await apply(await loadPlan(out, { policy: [policy] }), options);
      return { ok: result.ok, codes: codesOf(result), logins: logins() - before };
    },
  };
}

const refused = (...codes: string[]) => ({ ok: false, codes: codes.map((code) => `error ${code}`), logins: 0 });

describe("beside a policy, a plan file", () => {
  test.each<[string, (device, port: number) => unknown]>([
    ["another port", ({ settings }, port) => (settings.port = port)],
    ["another host", ({ settings }) => (settings.host = "localhost")],
    ["a jump host", ({ settings }, port) => (settings.jumpHost = { host: "127.0.0.1", port })],
    ["a simulator", (device) => (device.settings = { simulator: {} })],
  ])("with %s is refused before any login", async (_, edit) => {
    const { makePlan, applyPlan, other } = await setUp();
    await makePlan({}, ({ devices }) => edit(devices[1], other.port));
    expect(await applyPlan({ skipUnreachable: true })).toEqual(refused("PLAN_FOREIGN"));
  });

  test("with a device of its own is refused, even by a run that does not choose it", async () => {
    const { makePlan, applyPlan, other } = await setUp();
    await makePlan({}, ({ devices }) => devices.push({ ...devices[0], name: "pe3", settings: other.device }));
    expect(await applyPlan()).toEqual(refused("PLAN_FOREIGN"));
    expect(await applyPlan({ devices: ["pe1"] })).toEqual(refused("PLAN_FOREIGN"));
  });

  test("that was made with a target needs that target again", async () => {
    const { makePlan, applyPlan, other } = await setUp();
    const options = { devices: ["pe1"], target: `ssh://127.0.0.1:${other.port}` };
    await makePlan(options);
    expect(await applyPlan({ devices: ["pe1"] })).toEqual(refused("PLAN_FOREIGN"));
    expect(await applyPlan(options)).toMatchObject({ ok: true });
    expect(other.router.startupConfig()).toContain(POLICER);
  });

  test("has no say in the other settings, the state or the guards", async () => {
    const { makePlan, applyPlan, pe1 } = await setUp();
    await makePlan({}, (file) => {
      Object.assign(file, { state: { git: "nowhere", branch: "state", repo: scratch() } });
      Object.assign(file.devices[0].settings, {
        username: "other",
        privateKeyFile: "none",
        dialect: "none",
        save: false,
      });
    });
    expect(await applyPlan()).toMatchObject({ ok: true, codes: [] });
    expect(pe1.router.startupConfig()).toContain(POLICER);
  });

  test("cannot accept a host key", async () => {
    const { makePlan, applyPlan, editPolicy } = await setUp();
    await makePlan();
    editPolicy("acceptNewHostKey: true", "");
    vi.stubEnv("NETIRON_KNOWN_HOSTS", join(scratch(), "known_hosts"));
    expect(await applyPlan({ devices: ["pe1"] })).toMatchObject({ ok: false, codes: ["error HOST_KEY_UNKNOWN"] });
  });

  test.each([
    ["version: 1", "version: 1\nstray: 1", "UNKNOWN_KEY"],
    ["burst: 1MB", "burst: 1MB, stray: 1", "UNKNOWN_KEY"],
  ])("is stopped by a policy in which %j has become %j", async (from, to, code) => {
    const { makePlan, applyPlan, editPolicy } = await setUp();
    await makePlan();
    editPolicy(from, to);
    expect(await applyPlan()).toEqual(refused(code));
  });
});

describe.each(STRICT)("under %s, a plan file", (keys) => {
  test("with other QoS than the policy's is refused", async () => {
    const { makePlan, applyPlan, editPolicy } = await setUp(keys);
    await makePlan();
    editPolicy("100Mbps", "200Mbps");
    expect(await applyPlan()).toEqual(refused("POLICY_CHANGED"));
  });

  test.each([
    [{ prune: true }, ["POLICY_CHANGED", "POLICY_CHANGED"]],
    [{ skipUnreadable: true }, ["POLICY_CHANGED"]],
    [{ devices: ["pe1"] }, ["PLAN_INCOMPLETE"]],
  ])("made with %j needs that option again", async (options, codes) => {
    const { makePlan, applyPlan, pe1 } = await setUp(keys);
    await makePlan(options);
    expect(await applyPlan()).toEqual(refused(...codes));
    expect(await applyPlan(options)).toMatchObject({ ok: true, codes: [] });
    expect(pe1.router.startupConfig()).toContain(POLICER);
  });

  test("may leave out a router that was down, if apply says so too", async () => {
    const { makePlan, applyPlan, pe2 } = await setUp(keys);
    pe2.router.fault = () => "disconnect";
    await makePlan({ skipUnreachable: true });
    expect(await applyPlan({ skipUnreachable: true })).toMatchObject({ ok: true, codes: ["warning PLAN_INCOMPLETE"] });
  });
});

test("without state and guards, a plan file still prunes and leaves out devices by itself", async () => {
  const { makePlan, applyPlan, pe1 } = await setUp();
  pe1.router.configure([FOREIGN_QOS]);
  await makePlan({ prune: true, devices: ["pe1"] });
  expect(await applyPlan()).toMatchObject({ ok: true, codes: expect.arrayContaining(["warning PLAN_INCOMPLETE"]) });
  expect(pe1.router.runningConfig()).not.toContain(FOREIGN_QOS);
});

describe("without a policy", () => {
  test("apply names the addresses that it takes from the file", async () => {
    const { makePlan, out, pe1, pe2 } = await setUp();
    await makePlan();
    const { ok, diagnostics } = await apply(await loadPlan(out));
    expect([ok, diagnostics.find(({ code }) => code === "PLAN_ADDRESSES").message]).toEqual([
      true,
      expect.stringContaining(`pe1 at 127.0.0.1:${pe1.port}, pe2 at 127.0.0.1:${pe2.port}`),
    ]);
  });

  test.each([
    [{ state: { git: "--upload-pack=x", branch: "state", repo: "." } }, "INVALID_VALUE"],
    [{ state: { git: "origin", branch: "+main:main", repo: "." } }, "INVALID_VALUE"],
    [{ state: { git: "origin" } }, "NOT_A_PLAN"],
    [{ guards: { maxRateCutPercent: "all" } }, "NOT_A_PLAN"],
  ])("a file with %j is refused", async (keys, code) => {
    const file = join(scratch({ "plan.json": JSON.stringify({ version: 1, devices: [], ...keys }) }), "plan.json");
    await expect(loadPlan(file)).rejects.toMatchObject({ diagnostics: [{ code, file }] });
  });
});
