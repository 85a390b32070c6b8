import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { SimulatedRouter } from "../../simulator/router.js";
import { baseConfig, login, startLab } from "../support/lab.js";
import { stripQos } from "../support/policy.js";
import { CLI, netiron, run, start } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { deviceYaml, POLICER, setUp } from "./support.js";

describe("plan and drift", () => {
  test("give the exact commands and their undo, and send nothing", async () => {
    const { json, command } = await setUp();
    expect(await json("plan", "p.yaml")).toMatchObject({
      code: 0,
      typed: [],
      diagnostics: [{ severity: "info", code: "RATE_ROUNDED", file: "p.yaml", line: 9 }],
      devices: [
        {
          name: "pe1",
          commands: ["interface ethernet 1/1", POLICER, "exit"],
          undo: ["interface ethernet 1/1", `no ${POLICER}`, "exit"],
        },
      ],
    });
    expect((await command(["plan", "p.yaml"])).stdout).toMatch(
      /^pe1: 1 change\n {2}add input policer for VLAN 100 on 1\/1[^]*Commands:[^]*Undo:/,
    );
    expect(await command(["drift", "p.yaml"])).toMatchObject({ code: 2, typed: [] });
  });

  test("work on a saved configuration without connecting", async () => {
    const { json, cwd } = await setUp();
    writeFiles(cwd, { "empty.cfg": baseConfig, "done.cfg": baseConfig.replace(" enable\n", ` enable\n ${POLICER}\n`) });
    expect(await json("drift", "p.yaml", "--running", "empty.cfg")).toMatchObject({ code: 2, connections: 0 });
    expect(await json("drift", "p.yaml", "--running", "done.cfg")).toMatchObject({
      code: 0,
      devices: [{ commands: [] }],
    });
  });

  test.each([
    ["platform: xmr", /platform is stated as xmr, but the router has mlx/],
    ["firmware: 5.8.0", /the router has 5.6.0b/],
    ["modules: { 3: ni-mlx-8-port-10g-m }", /the router has ni-mlx-8-port-10g-d/],
    ['lags: { "to core": { ports: [1/7-8], primary: 1/7 } }', /with primary 1\/8/],
  ])("refuse a router that contradicts %s", async (stated, message) => {
    const { json } = await setUp(stated);
    const { code, diagnostics } = await json("plan", "p.yaml");
    expect([code, diagnostics[0]]).toMatchObject([
      1,
      { code: "HARDWARE_MISMATCH", line: 7, message: expect.stringMatching(message) },
    ]);
  });
});

describe("apply", () => {
  test("asks, reads twice, saves once, and then has nothing to do", async () => {
    const { command, router } = await setUp();
    for (const answer of ["", "n\n"])
      expect(await command(["apply", "p.yaml"], answer)).toMatchObject({ code: 1, typed: [] });
    expect(await command(["apply", "p.yaml", "--yes"])).toMatchObject({ code: 0, connections: 1, reads: 2, saves: 1 });
    expect(router.startupConfig()).toContain(POLICER);
    expect(await command(["apply", "p.yaml"])).toMatchObject({
      code: 0,
      reads: 1,
      typed: [],
      stdout: "pe1: no changes\n",
    });
  });

  test("leaves unmanaged QoS, until it is told to prune", async () => {
    const { command, json, router } = await setUp();
    router.configure(["qos queue-type 3 wred enable"]);
    expect((await command(["apply", "p.yaml"], "yes\n")).code).toBe(0);
    expect(await json("drift", "p.yaml")).toMatchObject({
      code: 0,
      devices: [{ unmanaged: ["WRED settings of queue type 3"] }],
    });
    expect((await command(["drift", "p.yaml", "--prune"])).code).toBe(2);
    expect((await command(["apply", "p.yaml", "--prune", "-y"])).code).toBe(0);
    expect(router.startupConfig()).not.toContain("wred");
  });

  test("sends nothing if the router moves while it asks", async () => {
    const { lab, cwd, router } = await setUp();
    const asking = start(process.execPath, [CLI, "apply", "p.yaml"], { cwd, env: lab.env });
    await vi.waitFor(() => expect(asking.printed.stderr).toContain("[y/N]"), { timeout: 60_000 });
    router.configure(["interface ethernet 1/1", "rate-limit input vlan-id 100 8144 100"]);
    asking.child.stdin.end("y\n");
    expect(await asking.done).toMatchObject({ code: 1, stderr: expect.stringContaining("ROUTER_MOVED") });
    expect(router.activity.commands).not.toContain("configure terminal");
  });

  test.each(["SIGINT", "SIGHUP"] as const)("undoes its change on %s", async (signal) => {
    const { lab, cwd, router } = await setUp("", { latencyMs: 500 });
    const applying = start(process.execPath, [CLI, "apply", "p.yaml", "--yes"], { cwd, env: lab.env });
    router.fault = (line) => void (line === POLICER && applying.child.kill(signal));
    expect(await applying.done).toMatchObject({ code: 1, stderr: expect.stringContaining("INTERRUPTED") });
    expect(router.runningConfig()).toBe(lab.first);
  });

  test("refuses two devices with one address", async () => {
    const { json, cwd, lab } = await setUp();
    writeFiles(cwd, { "p.yaml": `version: 1\ndevices:${deviceYaml("a", lab.port)}${deviceYaml("b", lab.port)}\n` });
    expect(await json("apply", "p.yaml", "--yes")).toMatchObject({
      code: 1,
      connections: 0,
      diagnostics: [{ code: "TWO_OWNERS" }],
    });
  });

  test("exits with 3 and the commands that are left", async () => {
    const { json, router } = await setUp();
    router.fault = (line) => (line === "write memory" ? "refuse" : undefined);
    expect(await json("apply", "p.yaml", "--yes")).toMatchObject({
      code: 3,
      devices: [{ status: "attention", remaining: ["write memory"] }],
    });
  });

  test("changes no router while one has an error, and stops at the first failure", async () => {
    const { json, cwd, lab } = await setUp();
    const [second, third] = [await startLab(), await startLab()];
    const fleet = (more: string) =>
      `version: 1\ndevices:${deviceYaml("a", lab.port)}${deviceYaml("b", second.port)}${deviceYaml("c", third.port, more)}\n`;
    writeFiles(cwd, { "wrong.yaml": fleet("platform: cer"), "fleet.yaml": fleet("") });
    expect(await json("apply", "wrong.yaml", "--yes")).toMatchObject({ code: 1, typed: [] });

    second.router.fault = (line) => (line === POLICER ? "refuse" : undefined);
    const statuses = ["applied", "undone", "skipped"].map((status) => ({ status }));
    expect(await json("apply", "fleet.yaml", "--yes")).toMatchObject({ code: 1, devices: statuses });
    for (const { router, first } of [second, third]) expect(router.runningConfig()).toBe(first);

    const target = ["--target", `ssh://${login.username}@127.0.0.1:${third.port}`];
    expect(await json("apply", "fleet.yaml", "--yes", ...target)).toMatchObject({
      code: 1,
      diagnostics: [{ code: "UNKNOWN_DEVICE" }],
    });
    expect(await json("apply", "fleet.yaml", "--yes", "--device", "b", ...target)).toMatchObject({ code: 0 });
    expect(third.router.startupConfig()).toContain(POLICER);
  });
});

test("import writes what a person would, and that plans nothing", async () => {
  const { command, router, lab, cwd, json } = await setUp();
  router.configure([
    "qos-mapping",
    "dscp decode-map voice",
    "dscp-value 46 to priority 7",
    "interface ethernet 1/1",
    POLICER,
  ]);
  for (const port of ["1/1", "1/2"]) router.configure([`interface ethernet ${port}`, "qos dscp decode-policy voice"]);
  const { stdout } = await command(["import", `ssh://netops@127.0.0.1:${lab.port}`, "--accept-new-host-key"]);
  expect(stdout).toContain(`
    decodeMaps:
      voice:
        field: dscp
        ports: [1/1-1/2]
        entries:
          - {match: [ef], priority: 7}
    rateLimits:
      e1/1-in-vlan100: {port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB}
`);
  writeFiles(cwd, { "imported.yaml": stdout });
  expect(await json("drift", "imported.yaml", "--prune")).toMatchObject({
    code: 0,
    devices: [{ name: "pe1.lab", commands: [] }],
  });
});

test.each(["ssh://me:s3cret@127.0.0.1:1", "me:s3cret@127.0.0.1"])(
  "the address %s is refused, and not repeated",
  async (address) => {
    const { code, output } = await netiron(["import", address]);
    expect([code, output]).toEqual([1, expect.stringContaining("INVALID_TARGET")]);
    expect(output).not.toContain("s3cret");
  },
);

test("validate takes configurations too, and needs their platform", async () => {
  const cwd = scratch({ "a.cfg": "qos queue-type 0 wred enable\n" });
  const validate = async (...args: string[]) =>
    JSON.parse((await netiron(["validate", ...args, "--format", "json"], { cwd })).stdout).diagnostics;
  expect(await validate("a.cfg", "--platform", "xmr")).toEqual([]);
  expect(await validate("a.cfg", "--platform", "ces")).toMatchObject([
    { severity: "error", code: "UNSUPPORTED_PLATFORM", file: "a.cfg", line: 1 },
  ]);
  expect(await validate("a.cfg", "missing.yaml")).toMatchObject([
    { code: "UNKNOWN_PLATFORM" },
    { code: "FILE_UNREADABLE" },
  ]);
});

test("the example repo validates, renders, applies and then has no drift", async () => {
  const cwd = scratch();
  cpSync("examples/policy-repo/policies", join(cwd, "policies"), { recursive: true });
  cpSync("examples/policy-repo/pe1.cfg", join(cwd, "pe1.cfg"));
  const command = (...args: string[]) => netiron(args, { cwd });
  expect(await command("validate", "policies")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("0 errors, 0 warnings."),
  });

  writeFiles(cwd, { "rendered.cfg": (await command("render", "policies", "--device", "pe1")).stdout });
  expect((await command("validate", "rendered.cfg", "--platform", "mlx")).code).toBe(0);
  expect((await command("drift", "policies", "--device", "pe1", "--running", "rendered.cfg", "--prune")).code).toBe(0);

  expect((await command("drift", "policies")).code).toBe(2);
  expect((await command("apply", "policies", "--yes")).code).toBe(0);
  expect((await command("drift", "policies", "--prune")).code).toBe(0);
});

test("sim serves a router that survives being killed, and never writes its --config", async () => {
  const { cwd, lab } = await setUp();
  writeFiles(cwd, { "r.cfg": baseConfig });
  async function onFreshSim(...args: string[]) {
    const sim = start(
      process.execPath,
      [CLI, "sim", "--config", "r.cfg", "--state", "state.json", "--host-key", "key", "--port", "0"],
      { cwd, env: lab.env },
    );
    onTestFinished(() => void sim.child.kill());
    await vi.waitFor(() => expect(sim.printed.stdout).toMatch(/^listening on 127\.0\.0\.1:\d+\n$/), {
      timeout: 60_000,
    });
    const result = await netiron(
      [...args, "p.yaml", "--target", `ssh://${sim.printed.stdout.trim().split(" ").at(-1)}`],
      { cwd, env: lab.env },
    );
    sim.child.kill("SIGKILL");
    return result.code;
  }
  expect([await onFreshSim("apply", "--yes"), await onFreshSim("drift")]).toEqual([0, 0]);
  expect(readFileSync(join(cwd, "r.cfg"), "utf8")).toBe(baseConfig);
  expect(readFileSync(join(cwd, "state.json"), "utf8")).not.toContain("s3cret");
});

test("a pipe gets no colour, in a CI job either", async () => {
  const cwd = scratch({ "bad.cfg": "qos queue-type 8 wred enable\n" });
  const env = { CI: "true", NO_COLOR: undefined, FORCE_COLOR: undefined };
  const { output } = await netiron(["validate", "bad.cfg", "--platform", "mlx"], { cwd, env });
  expect(output).toContain("error OUT_OF_RANGE");
  expect(output).not.toContain("\x1b");
});

test("an import of every feature is applied over SSH to a router without it, which then has no drift", async () => {
  const config = readFileSync("test/fixtures/whole-guide.cfg", "utf8");
  const lab = await startLab({ config: stripQos(config) });
  const cwd = scratch({ "r.cfg": config });
  writeFiles(cwd, { "p.yaml": (await netiron(["import", "r.cfg"], { cwd })).stdout });
  const onRouter = ["p.yaml", "--prune", "--target", `ssh://127.0.0.1:${lab.port}`, "--accept-new-host-key"];
  expect(await netiron(["drift", "p.yaml", "--running", "r.cfg", "--prune"], { cwd })).toMatchObject({ code: 0 });
  expect(await netiron(["apply", ...onRouter, "--yes"], { cwd, env: lab.env })).toMatchObject({ code: 0 });
  expect(await netiron(["drift", ...onRouter], { cwd, env: lab.env })).toMatchObject({ code: 0 });
  expect(lab.router.startupConfig()).toBe(new SimulatedRouter({ config }).runningConfig());
});

test("a change that needs a reload says so before and after, and none is sent", async () => {
  const { json, command } = await setUp("tmQueues: { count: 4 }");
  const { diagnostics, devices } = await json("plan", "p.yaml");
  expect(diagnostics).toContainEqual(expect.objectContaining({ code: "RELOAD_REQUIRED" }));
  expect(devices[0].steps).toContainEqual({ summary: "add setting of four TM queues", takesEffectAfter: "a reload" });
  const { stdout, typed } = await command(["apply", "p.yaml", "--yes"]);
  expect(stdout).toContain("applied, read back and saved; it still needs a reload");
  expect(typed.filter((line) => line.includes("reload"))).toEqual([]);
});

test("a LAG that the device does not state is found on the router, and cannot be rendered", async () => {
  const { json } = await setUp("strictAcls: { s: { ports: [lag to core] } }");
  const unknown = (severity: string) =>
    expect.arrayContaining([expect.objectContaining({ code: "UNKNOWN_LAG", severity })]);
  expect(await json("validate", "p.yaml")).toMatchObject({ code: 0, diagnostics: unknown("warning") });
  expect(await json("render", "p.yaml")).toMatchObject({ code: 1, diagnostics: unknown("error") });
  expect((await json("plan", "p.yaml")).devices[0].commands).toContain("interface ethernet 1/8");
});

test("the built command runs by itself", async () => {
  expect(await run(CLI, ["--version"])).toMatchObject({ code: 0, stdout: expect.stringMatching(/^\d/) });
});
