import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { afterEach, describe, expect, test, vi } from "vitest";
import * as engine from "../../../provider/engine.js";
import { apply, drift, EngineError, loadPlan, loadPolicy, plan } from "../../../provider/engine.js";
import { baseConfig, during, type Lab, login, startLab, withLines } from "../../support/lab.js";
import { scratch, writeFiles } from "../../support/scratch.js";

const POLICER = "rate-limit input vlan-id 100 99992032 8388608";
const ACME = "rateLimits: { acme: { port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB } }";

afterEach(() => vi.unstubAllEnvs());

const policyFile = (devices: Record<string, string>) => {
  const entries = Object.entries(devices).map(([name, body]) => `  ${name}: { ${body} }\n`);
  return join(scratch({ "p.yaml": `version: 1\ndevices:\n${entries.join("")}` }), "p.yaml");
};

/** Routers pe1, pe2 and so on behind SSH, and a policy that wants one policer on each. */
async function fleet(size = 1, options = {}) {
  const labs: Lab[] = [];
  while (labs.length < size) labs.push(await startLab(options));
  for (const [name, value] of Object.entries(labs[0].env)) vi.stubEnv(name, value);
  const bodies = labs.map(({ port }, index) => [
    `pe${index + 1}`,
    `host: 127.0.0.1, port: ${port}, acceptNewHostKey: true, ${ACME}`,
  ]);
  const devices = Object.fromEntries(bodies);
  return { labs, router: labs[0].router, devices, file: policyFile(devices) };
}

const codesOf = ({ diagnostics }: engine.Result, severity = "error") =>
  diagnostics.filter((found) => found.severity === severity).map(({ code }) => code);
const statusesOf = ({ devices }: engine.ApplyResult) => devices.map(({ status }) => status);
const sockets = () => process.getActiveResourcesInfo().filter((name) => name === "TCPSocketWrap").length;

async function expectNothingHeld(lab: Lab) {
  await vi.waitFor(() => expect(sockets()).toBe(0), { timeout: 10_000 });
  expect(readdirSync(lab.env.NETIRON_STATE_DIR, { recursive: true }).join()).not.toContain(".lock");
}

describe("plan and apply", () => {
  test("apply sends the plan, saves, and leaves no connection or lock", async () => {
    const { labs, router, file } = await fleet(2);
    const planned = await plan(await loadPolicy([file]), { devices: ["pe1"] });
    expect(planned).toMatchObject({ ok: true, failed: [], devices: [{ name: "pe1" }] });
    expect(planned.devices[0].commands).toEqual(["interface ethernet 1/1", POLICER, "exit"]);
    expect(router.runningConfig()).toBe(labs[0].first);
    await expectNothingHeld(labs[0]);

    expect(await apply(planned)).toMatchObject({ ok: true, devices: [{ status: "applied", saved: true }] });
    expect(router.startupConfig()).toContain(POLICER);
    expect(labs[1].router.activity.connections).toBe(0);
    await expectNothingHeld(labs[0]);
    expect((await drift(file)).drifted).toEqual(["pe2"]);
  });

  test("it sends what was planned, whatever has become of the files since", async () => {
    const { router, file } = await fleet();
    const planned = await plan(file);
    writeFiles(join(file, ".."), { "p.yaml": "version: 1\n" });
    const { typed } = await during(router, () => apply(planned));
    expect(typed).toEqual(["configure terminal", "interface ethernet 1/1", POLICER, "exit", "end", "write memory"]);
  });

  test("a router that has changed since the plan stops every router", async () => {
    const { labs, file } = await fleet(2);
    const planned = await plan(file);
    labs[1].router.configure(["interface ethernet 1/2", "rate-limit input 814400 64000"]);
    const applied = await apply(planned);
    expect(applied).toMatchObject({ ok: false, failed: [{ name: "pe2", status: "refused" }] });
    expect(codesOf(applied)).toEqual(["ROUTER_MOVED"]);
    expect(labs[0].router.runningConfig()).toBe(labs[0].first);
    await expectNothingHeld(labs[0]);
  });

  test("a plan keeps its prune and its target, and the guards count again in apply", async () => {
    const ports = Array.from(
      { length: 12 },
      (_, index) => `interface ethernet 2/${index + 1}\n rate-limit input 814400 64000`,
    );
    const { labs, router } = await fleet(1, { config: withLines(ports.join("\n!\n")) });
    const target = `ssh://127.0.0.1:${labs[0].port}`;
    const planned = await plan(policyFile({ pe1: ACME }), { prune: true, target, acceptNewHostKey: true });
    expect(codesOf(planned, "warning")).toEqual(["MASS_REMOVAL"]);

    const refused = await apply(planned);
    expect([refused.ok, statusesOf(refused), codesOf(refused)]).toEqual([false, ["skipped"], ["MASS_REMOVAL"]]);
    expect(router.runningConfig()).toBe(labs[0].first);
    expect((await apply(planned, { allowMassRemoval: true })).ok).toBe(true);
    expect(router.runningConfig()).not.toContain("814400");
  });

  test("a plan with an unreachable router is refused, unless it skipped that router", async () => {
    const { router, devices } = await fleet();
    const file = policyFile({ ...devices, gone: `simulator: { config: missing.cfg }, ${ACME}` });
    const failed = await plan(file);
    expect(failed).toMatchObject({ ok: false, failed: [{ name: "gone", status: "unreachable" }] });
    await expect(apply(failed)).rejects.toThrow(EngineError);
    expect(router.runningConfig()).not.toContain(POLICER);

    const planned = await plan(file, { skipUnreachable: true });
    const confirm = vi.fn(() => true);
    const applied = await apply(planned, { devices: ["*"], confirm });
    expect(confirm.mock.calls).toMatchObject([[{ failed: [{ name: "gone" }] }]]);
    expect(applied).toMatchObject({ ok: false, devices: [{ status: "applied" }], failed: [{ name: "gone" }] });
    expect(await apply(await plan(file, { skipUnreachable: true }), { devices: ["pe1"] })).toMatchObject({
      ok: true,
      failed: [],
    });
  });

  test("a plan file is written, loaded and applied", async () => {
    const { router, file } = await fleet();
    const out = join(scratch(), "plan.json");
    await plan(file, { out });
    const saved = await loadPlan(out);
    expect(saved.devices[0].commands).toContain(POLICER);
    expect(statusesOf(await apply(saved, { save: false }))).toEqual(["applied"]);
    expect([router.runningConfig().includes(POLICER), router.activity.saves]).toEqual([true, 0]);

    const never = join(scratch(), "plan.json");
    expect((await plan(policyFile({ pe1: "simulator: {}, rateLimit: {}" }), { out: never })).ok).toBe(false);
    expect(existsSync(never)).toBe(false);
  });

  test.each([false, "no", undefined])("nothing is sent if confirm answers %s", async (answer) => {
    const { labs, router, file } = await fleet();
    const confirm = vi.fn(() => answer as boolean);
    const applied = await apply(file, { confirm });
    expect(confirm.mock.calls).toMatchObject([
      [{ ok: true, devices: [{ commands: expect.arrayContaining([POLICER]) }] }],
    ]);
    expect([applied.ok, codesOf(applied)]).toEqual([false, ["NOT_CONFIRMED"]]);
    expect(router.runningConfig()).toBe(labs[0].first);
    await expectNothingHeld(labs[0]);
  });
});

describe("events and signals", () => {
  test("the events tell the rollout in order", async () => {
    const { file } = await fleet(2);
    const events: engine.EngineEvent[] = [];
    await apply(file, { concurrency: 1, onEvent: (event) => events.push(event) });
    expect(events.map((event) => `${event.type} ${"device" in event ? event.device : ""}`.trim())).toEqual([
      ...["read pe1", "read pe2", "diagnostics", "planned", "rollout"],
      ...["wave", "applying pe1", "finished pe1", "wave", "applying pe2", "finished pe2"],
    ]);
  });

  test("an abort in the middle of a change undoes it, and begins no other router", async () => {
    const { labs, router, file } = await fleet(2);
    const stop = new AbortController();
    router.fault = (line) => void (line === POLICER && stop.abort());
    const applied = await apply(await plan(file), { signal: stop.signal });
    expect([applied.ok, statusesOf(applied)]).toEqual([false, ["undone", "skipped"]]);
    for (const lab of labs) expect(lab.router.runningConfig()).toBe(lab.first);
    await expectNothingHeld(labs[0]);
  });

  test("with a signal that has aborted, no router is connected to", async () => {
    const { router, file } = await fleet();
    const [planned, signal] = [await plan(file), AbortSignal.abort()];
    const applied = await during(router, () => apply(planned, { signal }));
    expect([applied.connections, applied.ok, statusesOf(applied)]).toEqual([0, false, ["skipped"]]);
    expect(codesOf(applied)).toEqual(["INTERRUPTED"]);
    for (const work of [plan, drift, apply])
      await expect(work(file, { signal })).rejects.toMatchObject({ code: "INTERRUPTED" });
    expect(router.activity.connections).toBe(1);
  });

  test.each(["read", "planned", "rollout"])(
    "a listener that throws at %s ends the call, with nothing sent",
    async (type) => {
      const { labs, file } = await fleet(3);
      const onEvent = (event: engine.EngineEvent) => {
        if (event.type === type) throw new Error("my bug");
      };
      await expect(apply(file, { onEvent })).rejects.toThrow("my bug");
      for (const lab of labs) expect(lab.router.runningConfig()).toBe(lab.first);
      await expectNothingHeld(labs[0]);
    },
  );

  test.each(["throws", "rejects"])("a listener that %s during the rollout cuts no router off", async (how) => {
    const { file } = await fleet(2);
    const onEvent = ({ type }: engine.EngineEvent) => {
      if (type !== "applying") return undefined;
      if (how === "throws") throw new Error("my bug");
      return Promise.reject(new Error("my bug"));
    };
    const applied = await apply(file, { onEvent });
    expect([statusesOf(applied), codesOf(applied, "warning")]).toEqual([["applied", "applied"], ["LISTENER_FAILED"]]);
  });

  test("an abort ends a question that nobody answers", async () => {
    const { labs, file } = await fleet();
    const stop = new AbortController();
    const confirm = () => new Promise<boolean>(() => setImmediate(() => stop.abort()));
    expect(codesOf(await apply(file, { confirm, signal: stop.signal }))).toEqual(["NOT_CONFIRMED"]);
    await expectNothingHeld(labs[0]);
  });

  test("it prints nothing", async () => {
    const { file } = await fleet();
    const writers = [vi.spyOn(process.stdout, "write"), vi.spyOn(process.stderr, "write"), vi.spyOn(console, "log")];
    await apply(await plan(file));
    expect(writers.map(({ mock }) => mock.calls.length)).toEqual([0, 0, 0]);
    vi.restoreAllMocks();
  });
});

describe("bad input", () => {
  test.each([
    ["a flag's name", { device: "pe1" }, /no option "device".*Did you mean "devices"/],
    ["text for a list", { devices: "pe1" }, /devices must be a list of texts/],
    ["text for a switch", { prune: "false" }, /prune must be true or false/],
    ["a wave of no routers", { waveSize: 0 }, /waveSize must be a whole number from 1 to/],
    ["a guard's limit that is no number", { maxRemovals: NaN }, /maxRemovals must be a whole number/],
    ["an option of plan alone", { running: "r.cfg" }, /no option "running"/],
    ["an empty selection", { devices: [] }, /No device fits/],
    ["a name that no device has", { devices: ["pe7"] }, /no device "pe7"/],
  ])("apply refuses %s before it connects", async (_, options, message) => {
    const { router, file } = await fleet();
    await expect(apply(file, options as engine.ApplyOptions)).rejects.toThrow(message);
    expect(router.activity.connections).toBe(0);
  });

  test("apply refuses an option that would change what was planned", async () => {
    const { router, file } = await fleet();
    await expect(apply(await plan(file), { prune: true })).rejects.toThrow(/prune is decided by the plan/);
    expect(router.activity.connections).toBe(1);
  });

  test("options that are changed after the call do not reach it", async () => {
    const { labs, file } = await fleet(2);
    const options = { devices: ["pe1"] };
    const applying = apply(file, options);
    options.devices[0] = "pe2";
    await applying;
    expect(labs.map(({ router }) => router.runningConfig().includes(POLICER))).toEqual([true, false]);
  });

  test("a plan or a policy that was edited is refused", async () => {
    const { labs, file } = await fleet(2);
    const [fewer, longer, policy] = [await plan(file), await plan(file), await loadPolicy(file)];
    Object.assign(fewer, { devices: fewer.devices.slice(0, 1) });
    Object.assign(policy, { devices: policy.devices.slice(0, 1) });
    (longer.devices[0].commands as string[]).push("reload");
    for (const edited of [fewer, longer, policy]) await expect(apply(edited)).rejects.toThrow(/edit/);
    for (const lab of labs) expect(lab.router.runningConfig()).toBe(lab.first);
  });

  test("an address in place of a path is not repeated", async () => {
    for (const work of [plan, engine.validate, engine.render])
      await expect(work("ssh://u:s3cret@pe1")).rejects.toThrow(/^This is a router's address(?!.*s3cret)/);
    await expect(engine.trace("ssh://u:s3cret@pe1")).rejects.toThrow(/^The address holds a password(?!.*s3cret)/);
  });

  test.each(["127.0.0.1:2222", "admin@pe1", "192.0.2.1"])("an import of %s is told to write ssh://", async (source) => {
    await expect(engine.importPolicy(source)).rejects.toThrow(`write ssh://${source}.`);
  });

  test("an entry that has slipped out of its section is told to be indented", async () => {
    const { diagnostics } = await engine.validate(policyFile({ pe1: `platform: mlx, ${ACME}, globex: { port: 1/1 }` }));
    expect(diagnostics[0]).toMatchObject({
      code: "UNKNOWN_KEY",
      hint: expect.stringContaining("indent it under its section"),
    });
  });

  test("a copy of a plan, or a promise of one, is refused with the way out", async () => {
    const file = policyFile({ pe1: `simulator: {}, ${ACME}` });
    for (const source of [structuredClone(await plan(file)), plan(file), undefined, []])
      await expect(apply(source as never)).rejects.toMatchObject({ code: "NOT_A_POLICY" });
  });

  test("a mistake has its file, line and column, and the line's text is in no result or error", async () => {
    const file = policyFile({ pe1: `host: pe1.example.net, password: ${login.password}` });
    const policy = await loadPolicy(file);
    const validated = await engine.validate(policy);
    expect(validated).toMatchObject({ ok: false });
    expect(validated.diagnostics).toContainEqual(expect.objectContaining({ severity: "error", file, line: 3 }));
    const error = await engine.trace(policy, { dscp: "ef" }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(EngineError);
    expect(error.message).toContain(`${file}:3:`);
    for (const value of [policy, validated, await plan(policy), error])
      expect(inspect(value, { depth: null, showHidden: true }) + JSON.stringify(value)).not.toContain(login.password);
  });

  test("a packet and a flow are checked as in YAML", async () => {
    const file = policyFile({ pe1: "platform: mlx" });
    await expect(engine.trace(file, { vlan: 5000 })).rejects.toThrow(/5000/);
    await expect(engine.simulate(file, [{ out: "1/1", rate: "fast" }])).rejects.toThrow(/Flow 1: .*fast/);
    await expect(loadPolicy("missing.yaml")).rejects.toMatchObject({ code: "FILE_UNREADABLE" });
  });
});

test("an import is a policy that renders, traces and simulates as its router", async () => {
  const folder = scratch({ "r.cfg": withLines(`interface ethernet 1/5\n ${POLICER}`, baseConfig) });
  const config = join(folder, "r.cfg");
  writeFiles(folder, { "p.yaml": (await engine.importPolicy(config, { platform: "mlx" })).yaml });
  const policy = await loadPolicy(join(folder, "p.yaml"));
  expect((await engine.render(policy)).devices[0].configuration).toContain(` ${POLICER}`);
  expect((await drift(policy, { running: config })).drifted).toEqual([]);
  for (const source of [policy, config]) {
    expect(await engine.trace(source, { in: "1/5", dscp: "ef" })).toMatchObject({ priority: 5, dropped: false });
    const { flows } = await engine.simulate(source, [{ in: "1/5", out: "1/2", vlan: 100, rate: "150Mbps" }]);
    expect(flows).toMatchObject([{ deliveredBps: expect.closeTo(99992032), limitedBy: { line: POLICER } }]);
  }
});

test("a dialect that is edited between two calls is read again", async () => {
  const file = policyFile({ pe1: "platform: mlx, dialect: d.yml, portShapers: { s: { ports: [1/1], rate: 2Gbps } }" });
  for (const word of ["rate", "limit"]) {
    const entry = `{ ours: "qos shaper {rate}", takes: "qos shaper ${word} {rate}" }`;
    writeFiles(join(file, ".."), { "d.yml": `version: 1\nspellings:\n  - ${entry}\n` });
    expect((await engine.render(file)).devices[0].configuration.join()).toContain(`qos shaper ${word} `);
  }
});
