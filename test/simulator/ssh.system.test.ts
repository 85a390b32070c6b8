import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ssh2, { type Client, type ClientChannel, type ConnectConfig } from "ssh2";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { SimulatedRouter, SimulatorError } from "../../simulator/router.js";
import { generateHostKey, serveSsh, type ServerOptions } from "../../simulator/ssh-server.js";
import { Operator } from "./operator.js";

const hostKey = generateHostKey();
const folder = mkdtempSync(join(tmpdir(), "netiron-ssh-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function serve(options: ServerOptions = {}, router = new SimulatedRouter()): Promise<number> {
  const server = await serveSsh(router, { hostKey, ...options });
  onTestFinished(() => server.close());
  return server.port;
}

function dial(port: number, config: ConnectConfig = {}): Promise<Client> {
  const client = new ssh2.Client();
  return new Promise((resolve, reject) => {
    client.on("ready", () => resolve(client)).on("error", reject);
    client.on("close", () => reject(new Error("closed")));
    client.connect({ host: "127.0.0.1", port, username: "admin", password: "login", ...config });
  });
}

async function openShell(client: Client): Promise<Operator> {
  const channel = await new Promise<ClientChannel>((resolve, reject) =>
    client.shell(false, (error, opened) => (error ? reject(error) : resolve(opened))),
  );
  const operator = new Operator(channel);
  await operator.press("");
  return operator;
}

describe("the server", () => {
  test("checks the name and the password", async () => {
    const port = await serve({ username: "admin", password: "login" });
    await expect(dial(port, { password: "wrong" })).rejects.toThrow(/authentication/);
    await expect(dial(port, { username: "guest" })).rejects.toThrow(/authentication/);
    expect((await openShell(await dial(port))).prompt).toBe("SSH@NetIron>");
  });

  test.each([
    [2, true],
    [3, false],
  ])("after %i wrong passwords the right one works: %s", async (wrong, works) => {
    const passwords = [...Array<string>(wrong).fill("wrong"), "login"];
    const authHandler = passwords.map((password) => ({ type: "password" as const, username: "admin", password }));
    const [outcome] = await Promise.allSettled([dial(await serve({ password: "login" }), { authHandler })]);
    expect(outcome.status).toBe(works ? "fulfilled" : "rejected");
  });

  test("takes 16 connections, and another once one has gone", async () => {
    const port = await serve();
    const [first] = await Promise.all(Array.from({ length: 16 }, () => dial(port)));
    await expect(dial(port)).rejects.toThrow();
    first?.destroy();
    await vi.waitFor(() => dial(port), { timeout: 60_000 });
  });

  test("outlives clients that babble or vanish", async () => {
    const router = new SimulatedRouter();
    const port = await serve({ enable: "automatic" }, router);
    for (const bytes of ["hello\r\n", `SSH-2.0-test\r\n${"x".repeat(100)}`]) {
      const socket = connect(port, "127.0.0.1").on("error", () => undefined);
      await new Promise((resolve) => socket.end(bytes).resume().on("close", resolve));
    }
    const socket = connect(port, "127.0.0.1");
    await (await openShell(await dial(port, { sock: socket }))).run("configure terminal", "policy-map gold");
    socket.resetAndDestroy();
    await vi.waitFor(() => router.configure(["no policy-map gold"]), { timeout: 60_000 });
    await (await openShell(await dial(port))).run("show version");
  });

  test("drops a client on a fault, and everyone on close", async () => {
    const router = new SimulatedRouter();
    router.fault = () => "disconnect";
    const server = await serveSsh(router, { hostKey });
    const [faulted, idle] = [await openShell(await dial(server.port)), await openShell(await dial(server.port))];
    const silent = connect(server.port, "127.0.0.1").on("error", () => undefined);
    await once(silent, "data");
    faulted.stream.write("show version\r");
    await faulted.closed;
    await server.close();
    await idle.closed;
  });

  test("reports bad options", async () => {
    for (const options of [{ port: await serve() }, { port: 70_000 }, { hostKey: "x" }, { authorizedKeys: ["x"] }]) {
      await expect(serve(options)).rejects.toThrow(SimulatorError);
    }
  });
});

describe("OpenSSH", () => {
  const askPass = join(folder, "askpass");
  writeFileSync(askPass, "#!/bin/sh\necho login\n", { mode: 0o700 });

  async function ssh(port: number, input: string, flags: string[] = [], command: string[] = []) {
    const settings = [
      `UserKnownHostsFile=${join(folder, "known_hosts")}`,
      "StrictHostKeyChecking=accept-new",
      "IdentityAgent=none",
      "IdentitiesOnly=yes",
      `IdentityFile=${join(folder, "absent")}`,
    ].flatMap((setting) => ["-o", setting]);
    const child = spawn("ssh", ["-F", "/dev/null", ...settings, ...flags, `-p${port}`, "admin@127.0.0.1", ...command], {
      env: { PATH: process.env.PATH, SSH_ASKPASS: askPass, SSH_ASKPASS_REQUIRE: "force" },
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk: Buffer) => (output += chunk.toString()));
    child.stdin.on("error", () => undefined).end(input);
    const [status] = (await once(child, "close")) as [number];
    return { status, output };
  }

  test.each([
    ["-tt", "exit\nexit\n"],
    ["-T", ""],
  ])("configures the router with %s", async (flag, farewell) => {
    const router = new SimulatedRouter();
    const port = await serve({ password: "login", enablePassword: "s3cret", latencyMs: 1 }, router);
    const input = `enable\ns3cret\nconfigure terminal\nvlan 5\nend\nwrite memory\n${farewell}`;
    const { status, output } = await ssh(port, input, [flag]);
    expect(output).toContain("Write startup-config done.\r\nSSH@NetIron#");
    expect(status).toBe(0);
    expect(router.startupConfig()).toContain("vlan 5");
  });

  test("gets all of a reply that is larger than its window", async () => {
    const router = new SimulatedRouter({ config: "ip route 192.0.2.0/24 198.51.100.1\n".repeat(100_000) });
    const { status, output } = await ssh(await serve({ enable: "automatic" }, router), "skip\nshow run\n");
    expect(status).toBe(0);
    expect(output.replaceAll("\r", "").includes(router.runningConfig())).toBe(true);
  });

  test("runs nothing through exec", async () => {
    const router = new SimulatedRouter();
    expect((await ssh(await serve({}, router), "", [], ["show version"])).output).toContain("Protocol error");
    expect(router.activity).toMatchObject({ connections: 0, commands: [] });
  });

  test.each(["ed25519", "rsa"])("logs in with an authorized %s key, and with nothing else", async (type) => {
    const [mine, other] = [join(folder, `mine-${type}`), join(folder, `other-${type}`)];
    for (const file of [mine, other]) execFileSync("ssh-keygen", ["-q", "-t", type, "-N", "", "-f", file]);
    const port = await serve({ authorizedKeys: ["# lab", readFileSync(`${mine}.pub`, "utf8"), ""] });
    expect((await ssh(port, "", ["-i", mine])).output).toContain("SSH@NetIron>");
    expect((await ssh(port, "", ["-i", other])).output).toContain("Permission denied (publickey)");
  });

  test("must ask for the legacy algorithms", async () => {
    const port = await serve({ legacyAlgorithms: true });
    expect((await ssh(port, "")).output).toContain("Unable to negotiate");
    const flags = ["-oKexAlgorithms=+diffie-hellman-group14-sha1", "-oHostKeyAlgorithms=+ssh-rsa", "-caes128-cbc"];
    expect((await ssh(port, "", flags)).output).toContain("SSH@NetIron>");
  });
});
