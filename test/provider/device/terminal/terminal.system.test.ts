import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Session } from "../../../../provider/device/terminal/session.js";
import type { ServerOptions } from "../../../../simulator/ssh-server.js";
import { type Quirk, quirks, withQuirks } from "../../../../simulator/terminal/quirks.js";
import { configuring } from "../../../simulator/operator.js";
import { baseConfig, login, startLab, withLines } from "../../../support/lab.js";
import { netiron } from "../../../support/process.js";
import { scratch } from "../../../support/scratch.js";
import { applyOver, command, expectApplied, expectUntouched, linkOverSsh, POLICER, startSim } from "./terminal-lab.js";

const FATAL: Quirk[] = ["enable-stuck", "read-only", "busy"];
const survivable = (Object.keys(quirks) as Quirk[]).filter((name) => !FATAL.includes(name));

/** Its `port-name` is the prompt already. */
const config = withLines("banner motd $\nSSH@pe1.lab#\nend\nSSH@pe1.lab#\nThat was a banner.$", baseConfig);

describe("a change is applied over SSH", () => {
  async function applyWith(name: string, options: ServerOptions) {
    const lab = await startLab({ config, ...options });
    const link = linkOverSsh(lab, { legacyAlgorithms: name.startsWith("group") });
    expect(await applyOver(link), name).toMatchObject({ status: "applied" });
    expectApplied(lab.router, lab.first);
    expect((await link.session()).hasOtherUser, name).toBe(name === "other-users");
    expect(lab.router.activity, name).toMatchObject({ connections: 1, failedLogins: 0, failedEnables: 0 });
  }

  test.each(survivable.filter((name) => name !== "slow-aaa"))("with the quirk %s", (name) =>
    applyWith(name, quirks[name]),
  );

  test("with each of the slow terminals, which wait side by side", async () => {
    await Promise.all([
      applyWith("slow-aaa", quirks["slow-aaa"]),
      applyWith("a login banner that holds the very prompt", {
        banner: ["SSH@pe1.lab#", "SSH@pe1.lab>"],
        falsePromptPauseMs: 50,
      }),
      applyWith("pauses that outlast our patience", { falsePromptPauseMs: 800 }),
      applyWith("replies so slow that Enter is pressed again", { latencyMs: 700 }),
    ]);
  });

  test("with all of them at once, and the listener hears no password", async () => {
    const lab = await startLab({ config, ...withQuirks(survivable), enable: "user-and-password", aaaDelayMs: 50 });
    const heard: string[] = [];
    const link = linkOverSsh(lab, { legacyAlgorithms: true }, (direction, line) => heard.push(`${direction} ${line}`));
    expect(await applyOver(link)).toMatchObject({ status: "applied" });
    expectApplied(lab.router, lab.first);
    expect(heard).toEqual(expect.arrayContaining([`sent ${POLICER}`, expect.stringMatching(/^received SYSLOG/)]));
    expect(heard.join()).not.toContain("s3cret");
  });

  test("after a lost first line, without waiting for a timeout that is longer than this test's", async () => {
    const lab = await startLab({ losesFirstLine: true });
    expect(await applyOver(linkOverSsh(lab, { timeoutSeconds: 3600 }))).toMatchObject({ status: "applied" });
    expectApplied(lab.router, lab.first);
  });

  test("while another terminal is in configuration mode, which is noticed", async () => {
    const lab = await startLab();
    await configuring(lab.router);
    lab.router.activity.commands.length = 0;
    const link = linkOverSsh(lab);
    expect(await applyOver(link)).toMatchObject({ status: "applied" });
    expectApplied(lab.router, lab.first);
    expect((await link.session()).hasOtherUser).toBe(true);
  });
});

describe("nothing changes, and the error says why", () => {
  const failure = (pattern: RegExp) => ({ code: 1, output: expect.stringMatching(pattern) });

  test("for a read-only user, who can plan", async () => {
    const lab = await startLab(quirks["read-only"]);
    expect(await command(lab, ["plan"])).toMatchObject({ code: 0, stdout: expect.stringContaining(POLICER) });
    expect(await command(lab, ["apply", "--yes"])).toMatchObject(failure(/COMMAND_REFUSED[^]*may be read-only/));
    expectUntouched(lab);
  });

  test.each([
    ["enable-stuck", /ENABLE_FAILED.*stays at its ">" prompt/],
    ["busy", /CONNECTION_FAILED.*closed it at once[^]*All 16/],
    ["group14", /SSH_ALGORITHMS[^]*--legacy-algorithms/],
    ["group1", /SSH_ALGORITHMS[^]*--legacy-algorithms/],
  ] as const)("with the quirk %s", async (name, pattern) => {
    const lab = await startLab(quirks[name]);
    expect(await command(lab, ["apply", "--yes"])).toMatchObject(failure(pattern));
    expectUntouched(lab);
  });

  test("while 16 real connections are open", async () => {
    const lab = await startLab();
    const { adapter } = linkOverSsh(lab);
    for (let count = 0; count < 16; count++) {
      const session = await Session.open(adapter);
      onTestFinished(() => session.close());
    }
    expect(await command(lab, ["apply", "--yes"])).toMatchObject(failure(/All 16/));
    expectUntouched(lab);
  });

  test.each([
    ["NETIRON_PASSWORD", "password", /LOGIN_FAILED/, { failedLogins: 1, failedEnables: 0, connections: 0 }],
    ["NETIRON_ENABLE_PASSWORD", "password", /ENABLE_FAILED/, { failedLogins: 0, failedEnables: 1, connections: 1 }],
    ["NETIRON_ENABLE_PASSWORD", "user-and-password", /ENABLE_FAILED/, { failedEnables: 1, connections: 1 }],
  ] as const)("after one try of a wrong %s, with enable by %s", async (variable, enable, pattern, counts) => {
    const lab = await startLab({ enable, aaaDelayMs: 600 });
    const result = await command(lab, ["apply", "--yes"], { [variable]: "wrong-s3cret" }, { timeoutSeconds: 3600 });
    expect(result).toMatchObject(failure(pattern));
    expect(result.output).not.toContain("s3cret");
    expect(lab.router.activity).toMatchObject(counts);
    expectUntouched(lab);
  });
});

describe("netiron sim", () => {
  async function simWith(...args: string[]) {
    const folder = scratch();
    const state = join(folder, "state.json");
    const env = {
      NETIRON_USERNAME: login.username,
      NETIRON_PASSWORD: login.password,
      NETIRON_ENABLE_PASSWORD: login.enablePassword,
      NETIRON_KNOWN_HOSTS: join(folder, "known_hosts"),
    };
    const port = await startSim(["--config", "test/fixtures/mlx.cfg", "--state", state, ...args], env);
    const apply = () =>
      command({ env, device: { host: "127.0.0.1", port, acceptNewHostKey: true } }, ["apply", "--yes"]);
    return { apply, state: () => readFileSync(state, "utf8") };
  }

  test("takes several quirks, and a fault that strikes once", async () => {
    const sim = await simWith("--quirk", "syslog", "--quirk", "pager", "--fault", "disconnect:rate-limit input");
    expect(await sim.apply()).toMatchObject({ code: 1, output: expect.stringContaining("CONNECTION_LOST") });
    expect(sim.state()).not.toContain(POLICER);
    expect(await sim.apply()).toMatchObject({ code: 0 });
    expect(JSON.parse(sim.state()).startup).toContain(POLICER);
  });

  test("keeps a quirk that is followed by another", async () => {
    const sim = await simWith("--quirk", "read-only", "--quirk", "pager");
    expect(await sim.apply()).toMatchObject({ code: 1, output: expect.stringContaining("read-only") });
  });

  test("takes a fault that strikes every time", async () => {
    const sim = await simWith("--fault-always", "refuse:write memory");
    expect(await sim.apply()).toMatchObject({ code: 3 });
    expect(JSON.parse(sim.state())).toMatchObject({
      running: expect.stringContaining(POLICER),
      startup: expect.not.stringContaining(POLICER),
    });
  });

  test.each([
    ["--quirk", "moody", /one-byte, pager/],
    ["--fault", "explode:x", /KIND:PATTERN/],
    ["--fault-always", "hang:", /KIND:PATTERN/],
  ])("refuses %s %s", async (flag, value, pattern) => {
    expect(await netiron(["sim", flag, value])).toMatchObject({ code: 1, stderr: expect.stringMatching(pattern) });
  });

  test("has every quirk in its manual", () => {
    const manual = readFileSync("docs/reference/simulator.md", "utf8");
    expect(Object.keys(quirks).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  });
});
