import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createAdapter } from "../../../../provider/device/transport/create-adapter.js";
import { findJumpCredentials } from "../../../../provider/device/transport/credentials.js";
import { generateHostKey } from "../../../../simulator/ssh-server.js";
import { startLab } from "../../../support/lab.js";
import { netiron, run, start } from "../../../support/process.js";
import { scratch } from "../../../support/scratch.js";
import { INSIDE, jumpLogin, startJumpHost } from "./jump-host.js";
import {
  applyOver,
  command,
  expectApplied,
  expectUntouched,
  linkOverSsh,
  policyFor,
} from "../terminal/terminal-lab.js";

async function behindJumpHost(labOptions = {}, jumpOptions = {}) {
  const lab = await startLab(labOptions);
  const jump = await startJumpHost(lab.port, jumpOptions);
  return { ...lab, jump, env: { ...lab.env, ...jumpLogin }, device: { ...lab.device, ...INSIDE, jumpHost: jump.spec } };
}

async function keyIn(folder: string, passphrase = "") {
  await run("ssh-keygen", ["-q", "-t", "ed25519", "-N", passphrase, "-f", join(folder, "key")]);
  return readFileSync(join(folder, "key.pub"), "utf8").trim();
}

const APPLY = ["apply", "--yes"];
const failure = (pattern: RegExp) => ({ code: 1, output: expect.stringMatching(pattern) });

describe("a change is applied, and the command ends,", () => {
  test("through a device's jump host, which sees only its own credentials", async () => {
    const lab = await behindJumpHost({ legacyAlgorithms: "group1" });
    expect(await command(lab, [...APPLY, "--legacy-algorithms"])).toMatchObject({ code: 0 });
    expectApplied(lab.router, lab.first);
    expect(lab.jump.seen).toEqual({ passwords: ["jump-s3cret"], users: new Set(["hopper"]), tunnels: 1 });
  });

  test("through --jump-host, which replaces the device's", async () => {
    const lab = await behindJumpHost();
    const flag = ["--jump-host", `ssh://other@127.0.0.1:${lab.jump.spec.port}`];
    expect(await command(lab, [...APPLY, ...flag], {}, { jumpHost: INSIDE })).toMatchObject({ code: 0 });
    expectApplied(lab.router, lab.first);
    expect(lab.jump.seen.users).toEqual(new Set(["other"]));
  });

  test("with an encrypted key that lies beside the policy", async () => {
    const folder = scratch();
    const lab = await behindJumpHost({}, { publicKey: await keyIn(folder, "key-s3cret") });
    const policy = join(folder, "p.yaml");
    writeFileSync(policy, policyFor({ ...lab.device, jumpHost: { ...lab.jump.spec, privateKeyFile: "key" } }));
    const apply = (env: object) =>
      netiron([...APPLY, policy], { cwd: scratch(), env: { ...lab.env, NETIRON_JUMP_PASSWORD: undefined, ...env } });
    expect(await apply({ NETIRON_KEY_PASSPHRASE: "key-s3cret" })).toMatchObject(failure(/NETIRON_JUMP_KEY_PASSPHRASE/));
    expect(await apply({ NETIRON_JUMP_KEY_PASSPHRASE: "key-s3cret" })).toMatchObject({ code: 0 });
    expectApplied(lab.router, lab.first);
  });

  test("with the agent for the jump host and a password for the router", async () => {
    const folder = scratch();
    const lab = await behindJumpHost({}, { publicKey: await keyIn(folder) });
    const env = { NETIRON_JUMP_PASSWORD: undefined, SSH_AUTH_SOCK: join(folder, "socket") };
    const agent = start("ssh-agent", ["-D", "-a", env.SSH_AUTH_SOCK]);
    onTestFinished(() => void agent.child.kill());
    const add = async () => expect((await run("ssh-add", [join(folder, "key")], { env })).code).toBe(0);
    await vi.waitFor(add, { timeout: 60_000 });
    expect(await command(lab, APPLY, env)).toMatchObject({ code: 0 });
    expectApplied(lab.router, lab.first);
    expect(lab.jump.seen.passwords).toEqual([]);
  });
});

test.each(["jump host", "router"])("a connection that the %s cuts is made again for the undo", async (culprit) => {
  const lab = await behindJumpHost();
  lab.router.fault = (line) => {
    if (line !== "exit") return undefined;
    lab.router.fault = undefined;
    if (culprit === "router") return "disconnect";
    lab.jump.dropClients();
    return "hang";
  };
  expect(await applyOver(linkOverSsh(lab))).toMatchObject({ status: "undone", failure: { code: "CONNECTION_LOST" } });
  expectUntouched(lab);
});

test.each([
  ["jump host", "attention"],
  ["router", "undone"],
])("a line whose connection the %s cuts ends as %s, since only the router's word counts", async (culprit, status) => {
  const lab = await behindJumpHost();
  lab.router.fault = (line) => {
    if (!line.startsWith("rate-limit")) return undefined;
    lab.router.fault = undefined;
    if (culprit === "router") return "disconnect";
    lab.jump.dropClients();
    return "hang";
  };
  expect(await applyOver(linkOverSsh(lab))).toMatchObject({ status });
  expectUntouched(lab);
});

describe("the error names the hop", () => {
  test.each([
    [{ NETIRON_JUMP_PASSWORD: "wrong" }, /LOGIN_FAILED.*by the jump host [^]*NETIRON_JUMP_PASSWORD/, ["wrong"]],
    [{ NETIRON_PASSWORD: "wrong" }, /LOGIN_FAILED.*by the router 127.0.0.1:1 behind/, ["jump-s3cret"]],
    [{ NETIRON_JUMP_PASSWORD: undefined }, /NO_CREDENTIALS.*to the jump host [^]*NETIRON_JUMP_PASSWORD/, []],
    [{ NETIRON_JUMP_USERNAME: undefined }, /NO_CREDENTIALS.*to the jump host [^]*NETIRON_JUMP_USERNAME/, []],
    [{ NETIRON_PASSWORD: undefined }, /NO_CREDENTIALS.*to the router /, []],
  ])("for credentials, case %#", async (env, pattern, passwords) => {
    const lab = await behindJumpHost();
    expect(await command(lab, APPLY, env)).toMatchObject(failure(pattern));
    expect(lab.jump.seen.passwords).toEqual(passwords);
    expectUntouched(lab);
  });

  test("for a full router, a refused tunnel and a jump host that is down", async () => {
    const lab = await behindJumpHost({ connectionsInUse: 16 });
    expect(await command(lab, APPLY)).toMatchObject(failure(/Cannot connect to the router [^]*All 16/));
    expect(await command(lab, APPLY, {}, { port: 2 })).toMatchObject(failure(/does not connect to the router .*:2 /));
    await lab.jump.close();
    expect(await command(lab, APPLY)).toMatchObject(failure(/Cannot connect to the jump host .*ECONNREFUSED/));
  });

  test("for a jump host that has only legacy algorithms", async () => {
    const lab = await behindJumpHost({}, { algorithms: { kex: ["diffie-hellman-group14-sha1"] } });
    const result = await command(lab, [...APPLY, "--legacy-algorithms"]);
    expect(result).toMatchObject(failure(/SSH_ALGORITHMS.*with the jump host/));
  });

  test("for a host key that is unknown or has changed, before any password is given", async () => {
    const lab = await behindJumpHost();
    const [file, strict] = [lab.env.NETIRON_KNOWN_HOSTS, { acceptNewHostKey: false }];
    expect(await command(lab, APPLY, {}, strict)).toMatchObject(failure(/HOST_KEY_UNKNOWN.*of the jump host/));
    writeFileSync(file, `[127.0.0.1]:${lab.jump.spec.port} ${await keyIn(scratch())}\n`);
    expect(await command(lab, APPLY)).toMatchObject(failure(/HOST_KEY_CHANGED.*of the jump host/));
    expect(lab.jump.seen.passwords).toEqual([]);

    writeFileSync(file, "");
    await command(lab, ["plan"]);
    const [ofJumpHost, ofRouter] = readFileSync(file, "utf8").split("\n");
    writeFileSync(file, `${ofJumpHost}\n`);
    expect(await command(lab, APPLY, {}, strict)).toMatchObject(failure(/HOST_KEY_UNKNOWN.*of the router/));
    // As OpenSSH records a host behind a jump host.
    writeFileSync(file, `${ofJumpHost}\n${ofRouter.replace(/\/via\/\S+/, "")}\n`);
    expect(await command(lab, APPLY, {}, strict)).toMatchObject({ code: 0 });
  });

  test("for a password in --jump-host, without repeating it", async () => {
    const result = await command(await startLab(), ["plan", "--jump-host", "ssh://me:typed-s3cret@127.0.0.1:1"]);
    expect(result).toMatchObject(failure(/jump host's address holds a password[^]*NETIRON_JUMP_PASSWORD/));
    expect(result.output).not.toContain("s3cret");
  });
});

test("one address behind two jump hosts is two routers, each with its own key", async () => {
  const [east, west] = [await behindJumpHost(), await behindJumpHost({ hostKey: generateHostKey() })];
  const addresses = [east.device, west.device, INSIDE].map((device) => createAdapter("pe1", device).address);
  expect(new Set(addresses).size).toBe(3);
  for (const lab of [east, west]) {
    expect(await command(lab, APPLY, east.env)).toMatchObject({ code: 0 });
    expectApplied(lab.router, lab.first);
  }
});

test("a jump host's credentials come from the stack too, and never from the router's", () => {
  const config = (key: string) =>
    ({ "netiron:password": "router", "netiron:jumpUsername": "hopper", "netiron:jumpPassword.pe-1": "own" })[key];
  const find = (device: string, env = {}) => findJumpCredentials(device, INSIDE, config, env);
  expect(find("pe-1")).toMatchObject({ username: "hopper", password: "own" });
  expect(find("pe-1", { NETIRON_JUMP_PASSWORD_PE_1: "set" }).password).toBe("set");
  expect(find("pe-2", { NETIRON_PASSWORD: "router", NETIRON_PRIVATE_KEY_FILE: "key" })).toMatchObject({
    password: undefined,
    privateKeyFile: undefined,
  });
});
