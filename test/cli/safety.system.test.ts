import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { baseConfig, login, withLines } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { writeFiles } from "../support/scratch.js";
import { codesOf, POLICER, setUp } from "./support.js";

const SHAPER = "portShapers: { s: { ports: [1/2], rate: 1Gbps } }";
const textsIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => readFileSync(join(folder, name), "utf8"));

describe("after kill -9", () => {
  async function killedAt(line: string, options = {}) {
    const setup = await setUp(SHAPER, options);
    const running = setup.begin("apply", "p.yaml", "--yes", "--log", "netiron.log");
    setup.router.fault = (typed) => (typed.startsWith(line) ? (running.child.kill("SIGKILL"), "hang") : undefined);
    await running.done;
    setup.router.fault = undefined;
    expect(setup.router.runningConfig()).toContain(POLICER);
    expect(setup.router.startupConfig()).toBe(setup.lab.first);
    return setup;
  }

  test.each(["qos shaper", "write memory"])(
    "at %s, plan says so and the next apply finishes and saves",
    async (line) => {
      const { json, router } = await killedAt(line);
      expect(codesOf(await json("plan", "p.yaml"))).toEqual(["warning INTERRUPTED_RUN"]);
      const again = await json("apply", "p.yaml", "--yes");
      expect([again.code, again.saves, codesOf(again)]).toEqual([0, 1, ["warning INTERRUPTED_RUN"]]);
      expect(router.startupConfig()).toMatch(new RegExp(`${POLICER}[^]*qos shaper`));
      expect(await json("apply", "p.yaml", "--yes")).toMatchObject({
        code: 0,
        saves: 0,
        devices: [{ status: "unchanged" }],
      });
    },
  );

  test("a policy without the change takes it back, without --prune", async () => {
    const { json, router, cwd, lab } = await killedAt("qos shaper");
    writeFiles(cwd, { "old.yaml": `version: 1\ndevices:\n  pe1: { host: 127.0.0.1, port: ${lab.port} }\n` });
    expect((await json("apply", "old.yaml", "--yes")).code).toBe(0);
    expect([router.runningConfig(), router.startupConfig()]).toEqual([lab.first, lab.first]);
  });

  test("a line that someone has put in since is not taken back", async () => {
    const { json, router, cwd, lab } = await killedAt("qos shaper");
    router.configure(["interface ethernet 1/2", "qos shaper 500000000"]);
    writeFiles(cwd, { "old.yaml": `version: 1\ndevices:\n  pe1: { host: 127.0.0.1, port: ${lab.port} }\n` });
    expect(codesOf(await json("apply", "old.yaml", "--yes"))).toContain("warning UNSAVED_CHANGES");
    expect([POLICER, "qos shaper 500"].map((line) => router.startupConfig().includes(line))).toEqual([false, true]);
  });

  test("a change that lacks only its save is drift", async () => {
    const { json } = await killedAt("write memory");
    expect((await json("drift", "p.yaml")).code).toBe(2);
  });

  test("no output, log, plan or journal holds a password, of ours or of the router's", async () => {
    const secrets = [
      "username admin password 8 s3cret-1",
      "enable super-user-password s3cret-2",
      "snmp-server community s3cret-3 ro",
      "tacacs-server host 192.0.2.9 auth-port 49 default key s3cret-4",
      "router bgp\n neighbor 192.0.2.2 password 2 s3cret-5",
      "interface ethernet 1/4\n ip ospf md5-authentication key-id 1 key s3cret-6",
      "ntp\n authentication-key key-id 1 md5 s3cret-7",
    ];
    const { command, cwd, lab } = await killedAt("qos shaper", {
      config: withLines(secrets.join("\n!\n"), baseConfig),
    });
    const journals = textsIn(lab.env.NETIRON_STATE_DIR);
    expect(journals.join()).toContain(POLICER);

    const outputs: string[] = [];
    const logged = ["--log", "netiron.log"];
    for (const format of ["text", "json", "markdown", "sarif", "github"])
      outputs.push((await command(["plan", "p.yaml", "--out", "plan.json", "--format", format, ...logged])).output);
    lab.router.configure(["hostname unsaved"]);
    outputs.push((await command(["apply", "p.yaml", "--yes", ...logged])).output);
    outputs.push((await command(["import", `ssh://127.0.0.1:${lab.port}`, ...logged])).output);
    const env = { ...lab.env, NETIRON_ENABLE_PASSWORD: "wrong-s3cret" };
    outputs.push((await netiron(["plan", "p.yaml", ...logged], { cwd, env })).output);

    expect(`${login.password} ${login.enablePassword}`).toMatch(/s3cret.*s3cret/);
    expect([...outputs, ...journals, ...textsIn(cwd)].filter((text) => text.includes("s3cret"))).toEqual([]);
    const log = readFileSync(join(cwd, "netiron.log"), "utf8");
    for (const line of [
      `"pe1" > ${POLICER}`,
      '"pe1" > (hidden)',
      '"pe1" < Write startup-config done',
      "< snmp-server community (hidden)",
    ])
      expect(log).toContain(line);
    expect(statSync(join(cwd, "netiron.log")).mode & 0o077).toBe(0);
  });
});

test.each(["x\nreload", "a?b"])("the name %j never reaches the router, from a policy or a plan file", async (name) => {
  const { json, cwd, router } = await setUp("policyMaps: { gold: { cir: 1Mbps, cbs: 4KB } }");
  await json("plan", "p.yaml", "--out", "plan.json");
  const read = (file: string) => readFileSync(join(cwd, file), "utf8");
  const planned = JSON.parse(read("plan.json"));
  planned.devices[0].commands.push(name);
  writeFiles(cwd, {
    "bad.yaml": read("p.yaml").replace("gold", JSON.stringify(name)),
    "bad.json": read("plan.json").replaceAll('"gold"', JSON.stringify(name)),
    "extra.json": JSON.stringify(planned),
  });

  expect(codesOf(await json("apply", "bad.yaml", "--yes"))).toContain("error INVALID_NAME");
  expect(codesOf(await json("apply", "--plan", "bad.json", "--yes"))).toContain("error INVALID_NAME");
  expect(codesOf(await json("apply", "--plan", "extra.json", "--yes"))).toContain("error PLAN_MISMATCH");
  expect(router.activity.commands.filter((line) => /^(conf|reload|a\?)/.test(line))).toEqual([]);
});

test("a reload during the save is no success", async () => {
  const { json, router, lab } = await setUp();
  router.fault = (line) => {
    if (line !== "write memory") return undefined;
    router.fault = undefined;
    router.configure(["interface ethernet 1/1", `no ${POLICER}`]);
    return "disconnect";
  };
  const result = await json("apply", "p.yaml", "--yes");
  expect([result.code, result.saves, codesOf(result)]).toEqual([1, 0, ["error CHANGE_LOST"]]);
  expect(router.runningConfig()).toBe(lab.first);
});

test("one Ctrl-C that arrives twice, as under npm run, is still undone", async () => {
  const { begin, router, lab } = await setUp(`${SHAPER}\n    timeoutSeconds: 5`);
  const { child, printed, done } = begin("apply", "p.yaml", "--yes");
  router.fault = (line) => (line.startsWith("qos shaper") ? (child.kill("SIGINT"), "hang") : undefined);
  child.stderr.on("data", function echo() {
    if (printed.stderr.includes("Stopping.")) {
      child.stderr.off("data", echo);
      child.kill("SIGINT");
    }
  });
  expect((await done).code).toBe(1);
  expect(router.runningConfig()).toBe(lab.first);
});

describe("other people", () => {
  test("an ACL's clauses in a new order are an unsaved change", async () => {
    const [deny, permit] = ["access-list 77 deny host 192.0.2.9", "access-list 77 permit any"];
    const { json, router } = await setUp("", { config: withLines(`${deny}\n${permit}`) });
    router.configure(["no access-list 77", permit, deny]);
    expect((await json("apply", "p.yaml", "--yes")).stdout).toMatch(/UNSAVED_CHANGES[^]*access-list 77/);
  });

  test("a second run is turned away while the first is changing the router", async () => {
    const { begin, json, router, lab } = await setUp();
    router.fault = (line) => (line === POLICER ? "hang" : undefined);
    const first = begin("apply", "p.yaml", "--yes");
    await vi.waitUntil(() => router.activity.commands.includes(POLICER), { timeout: 60_000 });
    const second = await json("apply", "p.yaml", "--yes");
    expect([second.code, second.connections, codesOf(second)]).toEqual([1, 0, ["error ROUTER_BUSY"]]);
    expect(codesOf(await json("plan", "p.yaml"))).toEqual(["warning ROUTER_BUSY"]);
    const byName = await json("apply", "p.yaml", "--yes", "--target", `ssh://localhost:${lab.port}`);
    expect([byName.code, byName.typed, codesOf(byName)]).toEqual([1, [], ["error ROUTER_BUSY"]]);
    first.child.kill("SIGKILL");
    await first.done;
  });

  test("any change of QoS while apply asks stops it", async () => {
    const { asking, router } = await setUp();
    const { child, done } = await asking("apply", "p.yaml");
    router.configure(["qos queue-type 3 wred enable"]);
    child.stdin.end("y\n");
    expect(await done).toMatchObject({ code: 1, stderr: expect.stringContaining("ROUTER_MOVED") });
    expect(router.activity.commands).not.toContain("configure terminal");
  });

  test("unsaved changes are named before the question, and one made after it stops the run", async () => {
    const { asking, router, lab } = await setUp();
    router.configure(["interface ethernet 1/4", "port-name new", "qos use-dei"]);
    const { child, printed, done } = await asking("apply", "p.yaml");
    expect(printed.stderr).toMatch(
      /UNSAVED_CHANGES.*use of DEI on 1\/4; interface ethernet 1\/4\.[^]*--no-save[^]*\[y\/N\]/,
    );
    router.configure(["vlan 999"]);
    child.stdin.end("y\n");
    expect(await done).toMatchObject({ code: 1, stderr: expect.stringContaining("vlan 999") });
    expect(router.startupConfig()).toBe(lab.first);
  });

  test("under --yes they are a warning, and are saved", async () => {
    const { json, router } = await setUp();
    router.configure(["vlan 999"]);
    const result = await json("apply", "p.yaml", "--yes");
    expect([result.code, codesOf(result)]).toEqual([0, ["warning UNSAVED_CHANGES"]]);
    expect(router.startupConfig()).toContain("vlan 999");
  });

  test.each([
    ["--no-save", "", ["--no-save"]],
    ["save: false", "save: false", []],
  ])("%s leaves the startup configuration alone", async (_, key, flags) => {
    const { json, router, lab } = await setUp(key);
    router.configure(["vlan 999"]);
    const result = await json("apply", "p.yaml", "--yes", ...flags);
    expect([result, codesOf(result)]).toMatchObject([
      { code: 0, saves: 0, devices: [{ status: "applied", saved: false }] },
      [],
    ]);
    expect([router.runningConfig().includes(POLICER), router.startupConfig()]).toEqual([true, lab.first]);
  });
});

describe("a plan file", () => {
  test("runs just what it holds, once, whatever the policy has become", async () => {
    const { json, router, cwd } = await setUp();
    router.configure(["qos queue-type 3 wred enable"]);
    const { devices } = await json("plan", "p.yaml", "--out", "plan.json");
    writeFiles(cwd, { "p.yaml": readFileSync(join(cwd, "p.yaml"), "utf8").replace("100Mbps", "200Mbps") });

    const applied = await json("apply", "p.yaml", "--plan", "plan.json", "--yes", "--prune");
    expect([applied.code, codesOf(applied)]).toEqual([0, expect.arrayContaining(["warning POLICY_CHANGED"])]);
    expect(applied.typed).toEqual(["configure terminal", ...devices[0].commands, "end", "write memory"]);
    expect(codesOf(await json("apply", "--plan", "plan.json", "--yes"))).toEqual(["error ROUTER_MOVED"]);
  });

  test.each([
    [["qos queue-type 3 wred enable"], 1],
    [["hostname another"], 1],
    [["interface ethernet 1/4", "port-name new"], 0],
  ])("after %j exits with %i", async (lines, code) => {
    const { json, router, cwd } = await setUp();
    writeFiles(cwd, { "r.cfg": baseConfig });
    await json("plan", "p.yaml", "--running", "r.cfg", "--out", "plan.json");
    router.configure(lines);
    expect((await json("apply", "--plan", "plan.json", "--yes")).code).toBe(code);
    expect(router.runningConfig().includes(POLICER)).toBe(code === 0);
  });

  test.each([
    ["{", "NOT_A_PLAN"],
    ['{"version": 1, "devices": [{"name": "pe1"}]}', "NOT_A_PLAN"],
    ['{"version": 2}', "NEWER_FORMAT"],
  ])("%s is refused", async (text, code) => {
    const { json, cwd } = await setUp();
    writeFiles(cwd, { "plan.json": text });
    expect(await json("apply", "--plan", "plan.json", "--yes")).toMatchObject({
      code: 1,
      diagnostics: [{ code, file: "plan.json" }],
    });
  });
});

describe("guards", () => {
  const policers = (count: number) =>
    Array.from({ length: count }, (_, index) => ` rate-limit input vlan-id ${index + 1} 8144 64000`);
  const having = (count: number) => ({ config: withLines(["interface ethernet 1/2", ...policers(count)].join("\n")) });

  test.each<[number, string[], number]>([
    [10, [], 0],
    [11, [], 1],
    [11, ["--allow-mass-removal"], 0],
    [11, ["--allow-interruption"], 1],
    [11, ["--max-removals", "11"], 0],
    [11, ["--max-removal-percent", "100"], 0],
  ])("the removal of all %i objects, with %j, exits with %i", async (count, flags, code) => {
    const { json, router } = await setUp("", having(count));
    const result = await json("apply", "p.yaml", "--prune", "--yes", ...flags);
    expect([result.code, router.runningConfig().includes("vlan-id 1 ")]).toEqual([code, code === 1]);
    const hints = result.diagnostics.filter((found) => found.code === "MASS_REMOVAL").map(({ hint }) => hint);
    expect(hints).toEqual(code === 1 ? [expect.stringContaining("--allow-mass-removal")] : []);
  });

  test("an HQoS rebind needs its own override, and a replaced policer none", async () => {
    const { json, cwd, router } = await setUp(
      "hqosPolicies: { t: { ports: [1/3], children: { a: { vlan: 100, weight: 1 } } } }",
    );
    const edit = (from: string, to: string) =>
      writeFiles(cwd, { "p.yaml": readFileSync(join(cwd, "p.yaml"), "utf8").replace(from, to) });
    await json("apply", "p.yaml", "--yes");
    edit("100Mbps", "200Mbps");
    expect((await json("apply", "p.yaml", "--yes")).code).toBe(0);

    edit("weight: 1", "weight: 2");
    expect(codesOf(await json("plan", "p.yaml"))).toEqual(["warning INTERRUPTS_TRAFFIC"]);
    const refused = await json("apply", "p.yaml", "--yes", "--allow-mass-removal");
    expect([refused.code, refused.typed, refused.diagnostics[0].hint]).toEqual([
      1,
      [],
      expect.stringContaining("--allow-interruption"),
    ]);
    expect((await json("apply", "p.yaml", "--yes", "--allow-interruption")).code).toBe(0);
    expect(router.startupConfig()).toContain("weight 2");
  });
});

test("a plan file with its steps feature by feature is applied, with a warning", async () => {
  const { json, cwd, router } = await setUp("portShapers: { s: { ports: [1/1], rate: 1Gbps } }");
  const policy = readFileSync(join(cwd, "p.yaml"), "utf8");
  writeFiles(cwd, { "p.yaml": policy.replace("acme: { port: 1/1", "acme: { port: 1/1-1/2") });
  await json("plan", "p.yaml", "--out", "plan.json");
  const planned = JSON.parse(readFileSync(join(cwd, "plan.json"), "utf8"));
  const [first, second, shaper] = ["interface ethernet 1/1", "interface ethernet 1/2", "qos shaper 1000000000"];
  expect(planned.devices[0].commands).toEqual([first, POLICER, shaper, "exit", second, POLICER, "exit"]);

  planned.devices[0].commands = [first, POLICER, "exit", second, POLICER, "exit", first, shaper, "exit"];
  writeFiles(cwd, { "plan.json": JSON.stringify(planned) });
  const result = await json("apply", "--plan", "plan.json", "--yes");
  expect([result.code, codesOf(result)]).toEqual([0, ["warning PLAN_REORDERED", "warning VLAN_NOT_ON_PORT"]]);
  expect(router.startupConfig()).toContain(shaper);
});
