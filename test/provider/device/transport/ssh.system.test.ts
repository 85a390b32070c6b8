import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import ssh2 from "ssh2";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { findCredentials } from "../../../../provider/device/transport/credentials.js";
import { generateHostKey } from "../../../../simulator/ssh-server.js";
import { type Lab, login, startLab } from "../../../support/lab.js";
import { netiron, run, start } from "../../../support/process.js";
import { scratch } from "../../../support/scratch.js";

function connect(lab: Lab, flags: string[] = ["--accept-new-host-key"], env = {}) {
  return netiron(["import", `ssh://127.0.0.1:${lab.port}`, ...flags], { env: { ...lab.env, ...env } });
}

const failure = (pattern: RegExp) => ({ code: 1, stdout: "", stderr: expect.stringMatching(pattern) });
const success = { code: 0, stdout: expect.stringContaining("pe1.lab:") };

async function keyPair(type: string, passphrase = "") {
  const file = join(scratch(), "key");
  await run("ssh-keygen", ["-q", "-t", type, "-N", passphrase, "-f", file]);
  return { file, publicKey: readFileSync(`${file}.pub`, "utf8").trim() };
}

describe("a host key", () => {
  test("is refused while unknown, recorded on request, and then known, also once OpenSSH has hashed it", async () => {
    const lab = await startLab();
    expect(await connect(lab, [])).toMatchObject(failure(/HOST_KEY_UNKNOWN.*SHA256:[^]*--accept-new-host-key/));
    expect(lab.router.activity.connections).toBe(0);

    writeFileSync(lab.env.NETIRON_KNOWN_HOSTS, "# no line break at the end");
    expect(await connect(lab)).toMatchObject(success);
    expect((await run("ssh-keygen", ["-H", "-f", lab.env.NETIRON_KNOWN_HOSTS])).code).toBe(0);
    expect(readFileSync(lab.env.NETIRON_KNOWN_HOSTS, "utf8")).toMatch(/^\|1\|/m);
    expect(await connect(lab, [])).toMatchObject(success);
  });

  test("is always refused once it has changed or is revoked", async () => {
    const lab = await startLab();
    const file = lab.env.NETIRON_KNOWN_HOSTS;
    await connect(lab);
    const recorded = readFileSync(file, "utf8");

    writeFileSync(file, `${recorded}@revoked ${recorded.replace(/^\S+/, "*")}`);
    expect(await connect(lab)).toMatchObject(failure(/known_hosts:2: error HOST_KEY_REVOKED/));

    const { publicKey } = await keyPair("ed25519");
    writeFileSync(file, `[127.0.0.*]:${lab.port} ${publicKey}\n`);
    expect(await connect(lab)).toMatchObject(failure(/known_hosts:1: error HOST_KEY_CHANGED/));

    writeFileSync(file, `*,![127.0.0.1]:* ${publicKey}\n`);
    expect(await connect(lab, [])).toMatchObject(failure(/HOST_KEY_UNKNOWN/));
  });
});

describe("the login", () => {
  test.each([
    ["NETIRON_PASSWORD", "wrong-s3cret", /LOGIN_FAILED/],
    ["NETIRON_ENABLE_PASSWORD", "wrong-s3cret", /ENABLE_FAILED[^]*NETIRON_ENABLE_PASSWORD/],
    ["NETIRON_ENABLE_PASSWORD", "two\ns3cret", /ENABLE_FAILED.*line break/],
    ["NETIRON_PRIVATE_KEY_FILE", "-----BEGIN KEY-----\ns3cret", /holds a key, not a path/],
    ["NETIRON_PASSWORD", undefined, /NO_CREDENTIALS/],
    ["NETIRON_USERNAME", undefined, /NO_CREDENTIALS/],
  ])("fails clearly with %s set to %j", async (variable, value, expected) => {
    const lab = await startLab();
    const result = await connect(lab, undefined, { [variable]: value });
    expect(result).toMatchObject(failure(expected));
    expect(result.output + lab.router.activity.commands.join()).not.toContain("s3cret");
  });

  test("works with an encrypted key file", async () => {
    const { file, publicKey } = await keyPair("ed25519", "key-s3cret");
    const lab = await startLab({ password: undefined, authorizedKeys: [publicKey] });
    const env = { NETIRON_PASSWORD: undefined, NETIRON_PRIVATE_KEY_FILE: file };
    expect(await connect(lab, undefined, env)).toMatchObject(failure(/NETIRON_KEY_PASSPHRASE/));
    expect(await connect(lab, undefined, { ...env, NETIRON_KEY_PASSPHRASE: "key-s3cret" })).toMatchObject(success);
  });

  test("works with OpenSSH's agent", async () => {
    const { file, publicKey } = await keyPair("rsa");
    const env = { NETIRON_PASSWORD: undefined, SSH_AUTH_SOCK: `${file}.socket` };
    const agent = start("ssh-agent", ["-D", "-a", env.SSH_AUTH_SOCK]);
    onTestFinished(() => void agent.child.kill());
    await vi.waitFor(async () => expect((await run("ssh-add", [file], { env })).code).toBe(0), { timeout: 60_000 });
    expect(
      await connect(await startLab({ password: undefined, authorizedKeys: [publicKey] }), undefined, env),
    ).toMatchObject(success);
  });

  test("gives a keyboard-interactive server the password once, however often it asks", async () => {
    const answers: string[] = [];
    const server = new ssh2.Server({ hostKeys: [generateHostKey()] }, (client) => {
      client
        .on("error", () => {})
        .on("authentication", (context) => {
          if (context.method !== "keyboard-interactive") return context.reject(["keyboard-interactive"]);
          const ask = () =>
            context.prompt("Password:", (given) => Array.isArray(given) && answers.push(...given) < 3 && ask());
          ask();
        });
    });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void server.close());
    expect(await connect({ ...(await startLab()), port: server.address().port })).toMatchObject(
      failure(/LOGIN_FAILED/),
    );
    expect(answers).toEqual([login.password]);
  });

  test("takes a device's own credentials first, and the environment before the stack", () => {
    const config = (key: string) => ({ "netiron:password": "stack", "netiron:password.pe-1": "stack-own" })[key];
    const passwordWith = (device: string, env: object) => findCredentials(device, {}, config, env).password;
    expect(passwordWith("pe-1", { NETIRON_PASSWORD: "common", NETIRON_PASSWORD_PE_1: "own" })).toBe("own");
    expect(passwordWith("pe-1", { NETIRON_PASSWORD: "common" })).toBe("common");
    expect(passwordWith("pe-1", { NETIRON_PASSWORD: "" })).toBe("stack-own");
    expect(passwordWith("pe-2", {})).toBe("stack");
  });
});

test("old algorithms are behind a setting that the error names", async () => {
  const lab = await startLab({ legacyAlgorithms: true });
  expect(await connect(lab)).toMatchObject(failure(/SSH_ALGORITHMS[^]*legacyAlgorithms: true.*--legacy-algorithms/));
  expect(await connect(lab, ["--accept-new-host-key", "--legacy-algorithms"])).toMatchObject(success);
});

test("a server that says nothing, and then a closed port, end in an error", async () => {
  const server = createServer((socket) => socket.on("error", () => {}).resume());
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const cwd = scratch({
    "p.yaml": `version: 1\ndevices:\n  pe1: { host: 127.0.0.1, port: ${server.address().port}, timeoutSeconds: 1 }\n`,
  });
  const env = {
    NETIRON_USERNAME: login.username,
    NETIRON_PASSWORD: login.password,
    NETIRON_KNOWN_HOSTS: join(cwd, "known_hosts"),
  };
  expect(await netiron(["plan", "p.yaml"], { cwd, env })).toMatchObject(
    failure(/CONNECTION_FAILED.*no shell within 1 s/),
  );
  await new Promise((resolve) => server.close(resolve));
  expect(await netiron(["plan", "p.yaml"], { cwd, env })).toMatchObject(failure(/CONNECTION_FAILED.*ECONNREFUSED/));
});
