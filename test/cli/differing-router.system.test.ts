import { once } from "node:events";
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { namedSpellings } from "../../simulator/spelling/named.js";
import { faultsByPattern } from "../../simulator/terminal/fault-rules.js";
import { baseConfig, startLab, withLines } from "../support/lab.js";
import { CLI, netiron, run } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { codesOf, deviceYaml, POLICER, setUp } from "./support.js";

// What goes wrong when a router is not as we guess, or the machine around the run fails. All spellings are invented.

const having = (lines: string, more = {}) => ({ config: withLines(lines, baseConfig), ...more });
const spelling = (name: keyof typeof namedSpellings, lines: string) =>
  having(lines, { spellings: namedSpellings[name] });
const failing = (...rules: [fault: unknown, pattern: string][]) =>
  faultsByPattern(
    rules.map(([fault, pattern]) => ({ fault, pattern })),
    [],
  );
const journalsIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith("journal.json"));
const errorOf = ({ diagnostics }) => diagnostics.find(({ severity }) => severity === "error");

const QUEUE_SHAPER = "interface ethernet 1/2\n qos shaper priority 7 500000000";
const NEW_QUEUE_SHAPER = "portShapers: { s: { ports: [1/2], priorities: { 7: 700Mbps } } }";

describe("a line that cannot be read", () => {
  test.each([
    ["shaper-rate", QUEUE_SHAPER, NEW_QUEUE_SHAPER, "qos shaper priority 7 rate 500207693"],
    [
      "wred-threshold",
      "qos queue-type 0 wred drop-precedence 3 min-avg-queue-size 128",
      "wredProfiles: { w: { queueType: 0, thresholds: [{ dropPrecedence: 3, min: 64KB }] } }",
      "min-threshold 128",
    ],
    ["multicast-block", "policy-map multicast tv cir 5000", "multicastPolicyMaps: { tv: { cir: 8Mbps } }", "cir 5000"],
    ["color-blind", "policy-map m\n cir 993568 cbs 4096", "policyMaps: { m: { cir: 2Mbps, cbs: 4KB } }", "color-blind"],
    [
      "dp",
      "interface ethernet 1/2\n drop-precedence 2",
      "portClassifications: { c: { ports: [1/2], dropPrecedence: 2 } }",
      "dp 2",
    ],
  ] as const)("(%s) is quoted in a refusal that names the dialect", async (name, lines, policy, quoted) => {
    const { json, router, lab } = await setUp(policy, spelling(name, lines));
    const result = await json("apply", "p.yaml", "--yes");
    expect([result.code, result.typed, router.runningConfig()]).toEqual([1, [], lab.first]);
    expect(errorOf(result)).toMatchObject({
      code: "UNREADABLE_OBJECT",
      message: expect.stringContaining(quoted),
      hint: expect.stringMatching(/selftest --learn.*dialect.*--skip-unreadable/),
    });
  });

  test("is found in a block that is not indented", async () => {
    const spellings = [...namedSpellings["color-blind"], ...namedSpellings.unindented];
    const lab = having("policy-map m\n cir 993568 cbs 4096", { spellings });
    const result = await (
      await setUp("policyMaps: { m: { cir: 2Mbps, cbs: 4KB } }", lab)
    ).json("apply", "p.yaml", "--yes");
    expect([result.code, result.typed, errorOf(result).code]).toEqual([1, [], "UNREADABLE_OBJECT"]);
  });

  test("only warns in a plan, and --skip-unreadable applies the rest and exits with 2", async () => {
    const { json, command, router } = await setUp(NEW_QUEUE_SHAPER, spelling("shaper-rate", QUEUE_SHAPER));
    const planned = await json("plan", "p.yaml");
    expect([planned.code, codesOf(planned)]).toEqual([0, expect.arrayContaining(["warning UNREADABLE_OBJECT"])]);

    await json("plan", "p.yaml", "--skip-unreadable", "--out", "plan.json");
    expect(await json("apply", "--plan", "plan.json", "--yes")).toMatchObject({
      code: 2,
      devices: [{ status: "applied", saved: true, skipped: ["shaper for priority 7 on 1/2"] }],
    });
    expect(router.startupConfig()).toMatch(new RegExp(`${POLICER}[^]*priority 7 rate 500207693`));
    expect(await command(["apply", "p.yaml", "--yes", "--skip-unreadable"])).toMatchObject({
      code: 2,
      typed: [],
      stdout: expect.stringContaining("still differs in 1 skipped object"),
    });
  });

  test("does not stand in the way of another queue's shaper, or another port's", async () => {
    const policy = "portShapers: { s: { ports: [1/2], rate: 2Gbps }, t: { ports: [1/3], rate: 2Gbps } }";
    const { json } = await setUp(policy, spelling("shaper-rate", QUEUE_SHAPER));
    const result = await json("apply", "p.yaml", "--yes");
    expect([result.code, codesOf(result)]).toEqual([0, ["warning INVALID_COMMAND"]]);
  });
});

test('"eir 0 ebs 0" is no excess, and is restored although the router does not take it', async () => {
  const lab = spelling("zero-excess", "policy-map m\n cir 993568 cbs 4096");
  const same = await setUp("policyMaps: { m: { cir: 1Mbps, cbs: 4KB } }", lab);
  expect((await same.json("plan", "p.yaml")).devices[0].commands).not.toContain("policy-map m");

  const { json, router, lab: other } = await setUp("policyMaps: { m: { cir: 2Mbps, cbs: 4KB } }", lab);
  router.fault = failing(["refuse", POLICER]);
  expect([(await json("apply", "p.yaml", "--yes")).code, router.runningConfig()]).toEqual([1, other.first]);
});

test("the undo goes on past a refusal, and lists only what is left", async () => {
  const policy = "portShapers: { s: { ports: [1/2-1/3], rate: 1Gbps } }\n    statistics: { voq: true }";
  const { json, router } = await setUp(policy);
  const refused = ["tm-voq-collection", `no ${POLICER}`];
  router.fault = (line) => (refused.includes(line) && router.runningConfig().includes(POLICER) ? "refuse" : undefined);
  const result = await json("apply", "p.yaml", "--yes");
  expect([result.code, result.devices[0].remaining]).toEqual([
    3,
    ["configure terminal", "interface ethernet 1/1", `no ${POLICER}`, "exit", "end"],
  ]);
  expect(router.runningConfig()).not.toContain("qos shaper");
});

test("a shaper that is printed in another unit is never set to a third rate", async () => {
  const policy = "portShapers: { s: { ports: [1/2], rate: 3Gbps } }";
  const { json, router, lab } = await setUp(
    policy,
    spelling("shaper-kbps", "interface ethernet 1/2\n qos shaper 2000000000"),
  );
  const result = await json("apply", "p.yaml", "--yes");
  expect([result.code, router.runningConfig()]).toEqual([1, lab.first]);
  expect(result.typed.filter((line) => line.startsWith("qos shaper"))).toEqual([
    "qos shaper 3000000000",
    "qos shaper 3000000000",
    // The router had rounded 2 Gbit/s up, and printed 2002083.
    "qos shaper 2002083000",
  ]);
  expect(errorOf(result).hint).toContain("selftest --learn");
});

test("a declared queue shaper that the router drops with its port's is restored, and nothing is saved", async () => {
  const policy = "portShapers: { s: { ports: [1/2], priorities: { 7: 500Mbps } } }";
  const { json, router, lab } = await setUp(
    policy,
    having(`${QUEUE_SHAPER}\n qos shaper 2000000000`, { sideEffects: ["drop-queue-shapers"] }),
  );
  const result = await json("apply", "p.yaml", "--yes", "--prune");
  expect([result.code, result.saves, router.runningConfig()]).toEqual([1, 0, lab.first]);
  expect(errorOf(result)).toMatchObject({
    code: "VERIFY_FAILED",
    message: expect.stringContaining("priority 7 on 1/2"),
  });
});

test("someone else's line on our port is neither undone nor passed over in silence", async () => {
  const { json, router } = await setUp("portShapers: { s: { ports: [1/1], rate: 1Gbps } }");
  router.fault = (line) => {
    if (!line.startsWith("qos shaper")) return undefined;
    router.configure(["interface ethernet 1/1", "port-name mine", "qos use-dei"]);
    return "refuse";
  };
  const result = await json("apply", "p.yaml", "--yes");
  expect([result.code, errorOf(result).hint]).toEqual([
    1,
    expect.stringMatching(/as it was before, apart from \d lines/),
  ]);
  expect(["port-name mine", "qos use-dei", POLICER].map((line) => router.runningConfig().includes(line))).toEqual([
    true,
    true,
    false,
  ]);
});

test.each([
  [["RL/Port: Errno(9) No room left on this port"], "VERIFY_FAILED"],
  [["Cannot program the policer", "error - see above"], "COMMAND_REFUSED"],
])("the answer %j is shown whole", async (answer, code) => {
  const { json, router, lab } = await setUp();
  router.fault = failing([{ answer: answer.join("\n") }, POLICER]);
  const result = await json("apply", "p.yaml", "--yes");
  expect([result.code, errorOf(result).code, router.runningConfig()]).toEqual([1, code, lab.first]);
  for (const line of answer) expect(errorOf(result).message).toContain(line);
});

describe("a line without an answer", () => {
  const OLD = "rate-limit input vlan-id 100 49996016 8388608";
  const policed = having(`interface ethernet 1/1\n ${OLD}`);

  /** Holds back what the first connection sends once `hold` has been called, as a congested path would. `release` delivers the first packet. */
  async function stallingPath(port: number) {
    const held: Buffer[] = [];
    let [isHolding, release] = [false, undefined as (() => void) | undefined];
    const server = createServer({ allowHalfOpen: true }, (client) => {
      const [router, isFirst] = [connect(port, "127.0.0.1"), release === undefined];
      release ??= () => void router.write(held[0]);
      client.on("data", (chunk) => (isFirst && isHolding ? held.push(chunk) : router.write(chunk)));
      router.on("data", (chunk) => client.writable && client.write(chunk));
      for (const socket of [client, router]) {
        socket.on("error", () => {});
        onTestFinished(() => void socket.destroy());
      }
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    return { port: server.address().port, hold: () => void (isHolding = true), release: () => release() };
  }

  test("whose connection is not known to be over ends with 3, and the next run takes it up", async () => {
    const { json, router, lab, cwd } = await setUp("", policed);
    const path = await stallingPath(lab.port);
    writeFiles(cwd, { "p.yaml": `version: 1\ndevices:${deviceYaml("pe1", path.port, "timeoutSeconds: 4")}\n` });
    router.fault = (line) => (line === "interface ethernet 1/1" ? path.hold() : undefined);
    const result = await json("apply", "p.yaml", "--yes");
    const [{ remaining, journal }] = result.devices;
    expect([result.code, remaining]).toEqual([3, expect.arrayContaining([OLD])]);
    expect(errorOf(result).message).toContain(`"no ${OLD}" got no answer and may still run`);
    expect(result.stdout).not.toContain("as it was");
    expect(readFileSync(journal, "utf8")).toContain(OLD);

    path.release();
    await vi.waitUntil(() => !router.runningConfig().includes(OLD), { timeout: 60_000 });
    const again = await json("apply", "p.yaml", "--yes");
    expect([again.code, codesOf(again)]).toEqual([0, expect.arrayContaining(["warning INTERRUPTED_RUN"])]);
    expect(router.startupConfig()).toContain(POLICER);
  });

  test("that runs just after the router has closed its session is undone too", async () => {
    const { json, router, lab } = await setUp("timeoutSeconds: 4", policed);
    router.fault = failing([{ stallMs: 6000 }, "no rate-limit"]);
    const result = await json("apply", "p.yaml", "--yes");
    expect([result.code, result.typed.includes(OLD), router.runningConfig()]).toEqual([1, true, lab.first]);
    expect(journalsIn(lab.env.NETIRON_STATE_DIR)).toEqual([]);
  });

  test("and a second Ctrl-C give the commands, the journal and the JSON", async () => {
    const { begin, router } = await setUp("", policed);
    const { child, printed, done } = begin("apply", "p.yaml", "--yes", "--format", "json");
    router.fault = (line) => (line === POLICER ? (child.kill("SIGINT"), "hang") : undefined);
    await vi.waitUntil(() => printed.stderr.includes("Stopping."), { timeout: 60_000 });
    await setTimeout(2200);
    child.kill("SIGINT");
    const { code, stdout } = await done;
    const result = JSON.parse(stdout);
    const [{ status, remaining, journal }] = result.devices;
    expect([code, status, remaining]).toEqual([3, "attention", expect.arrayContaining([OLD])]);
    expect(errorOf(result).hint).toContain(journal);
    expect(readFileSync(journal, "utf8")).toContain(OLD);
  });
});

describe("a save", () => {
  test("that prints nothing is judged by the startup configuration", async () => {
    const { json, router } = await setUp();
    router.fault = failing(["silent", "write memory"]);
    expect(await json("apply", "p.yaml", "--yes")).toMatchObject({ code: 0, saves: 1, devices: [{ saved: true }] });
  });

  test.each(["halt", "run-and-halt"])("after which the router stays down (%s) is not known", async (fault) => {
    const { json, router } = await setUp();
    router.fault = failing([fault, "write memory"]);
    const result = await json("apply", "p.yaml", "--yes");
    expect([result.code, result.devices[0].remaining]).toEqual([3, ["write memory"]]);
    expect(errorOf(result).message).toContain("not known");
    expect(errorOf(result).message).not.toContain("The change is running");
  });
});

describe("trouble on this machine", () => {
  test("in the state folder changes no outcome, and cuts off no other router", async () => {
    const labs = [await startLab(), await startLab()];
    const cwd = scratch({
      "p.yaml": `version: 1\ndevices:${labs.map(({ port }, n) => deviceYaml(`pe${n}`, port)).join("")}\n`,
    });
    const state = join(scratch(), "state");
    const env = { ...labs[0].env, NETIRON_STATE_DIR: state };
    // Root may write anywhere, so a file takes the folder's place. That fails every use of it.
    let arrived = 0;
    for (const { router } of labs) {
      router.fault = (line) => {
        if (line !== POLICER) return undefined;
        if (++arrived < labs.length) return { stallMs: 4000 };
        renameSync(state, `${state}-moved`);
        return void writeFileSync(state, "");
      };
    }
    const flags = ["--yes", "--concurrency", "2", "--canary", "0", "--format", "json"];
    const { code, stdout, stderr } = await netiron(["apply", "p.yaml", ...flags], { cwd, env });
    expect([code, stderr]).toEqual([0, expect.not.stringContaining("    at ")]);
    expect(new Set(codesOf(JSON.parse(stdout)))).toEqual(new Set(["warning FILE_UNWRITABLE"]));
    for (const { router } of labs) expect(router.startupConfig()).toContain(POLICER);
    expect((await netiron(["drift", "p.yaml"], { cwd, env })).code).toBe(0);
  });

  test("in the output and the log changes no outcome", async () => {
    const { cwd, lab, router } = await setUp();
    const script = '"$0" "$1" apply p.yaml --yes --log /dev/full >/dev/full 2>/dev/full';
    expect((await run("sh", ["-c", script, process.execPath, CLI], { cwd, env: lab.env })).code).toBe(0);
    expect(router.startupConfig()).toContain(POLICER);
  });
});

describe("an undeclared ACL policer that a killed run has removed, with the journal gone,", () => {
  const [OURS, THEIRS] = [10, 20].map((acl) => `rate-limit input access-group ${acl} 993568 32768`);
  const policy = "strictAcls: { s: { ports: [1/2] } }";

  async function killedAt(line: string) {
    const setup = await setUp(policy, having(`interface ethernet 1/1\n ${OURS}\n ${THEIRS}`));
    const text = readFileSync(join(setup.cwd, "p.yaml"), "utf8");
    writeFiles(setup.cwd, { "p.yaml": text.replace("vlan: 100", "acl: 10") });
    const { child, done } = setup.begin("apply", "p.yaml", "--yes");
    setup.router.fault = (typed) => (typed.startsWith(line) ? (child.kill("SIGKILL"), "hang") : undefined);
    await done;
    setup.router.fault = undefined;
    setup.lab.env.NETIRON_STATE_DIR = scratch();
    expect(setup.router.runningConfig()).not.toContain(THEIRS);
    return setup;
  }

  test.each(["rate-limit input access-group 10", THEIRS])("is not lost for good after a kill at %s", async (line) => {
    const { json, router, lab } = await killedAt(line);
    const result = await json("apply", "p.yaml", "--yes");
    expect([result.code, result.typed, router.startupConfig()]).toEqual([1, [], lab.first]);
    expect(errorOf(result)).toMatchObject({ code: "UNSAVED_LOSS", hint: expect.stringContaining(THEIRS) });

    router.configure(["interface ethernet 1/1", THEIRS]);
    expect((await json("apply", "p.yaml", "--yes")).code).toBe(0);
    expect(router.startupConfig()).toContain(THEIRS);
  });

  test.each([
    ["--no-save", true],
    ["--prune", false],
  ])("does not stop a run with %s", async (flag, isStillSaved) => {
    const { json, router } = await killedAt("rate-limit input access-group 10");
    expect((await json("apply", "p.yaml", "--yes", flag)).code).toBe(0);
    expect(router.startupConfig().includes(THEIRS)).toBe(isStillSaved);
  });
});
