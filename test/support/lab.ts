import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { type RouterOptions, SimulatedRouter } from "../../simulator/router.js";
import { generateHostKey, type ServerOptions, serveSsh } from "../../simulator/ssh-server.js";
import { scratch } from "./scratch.js";

export const login = { username: "netops", password: "login-s3cret", enablePassword: "enable-s3cret" };

/** An MLX with VLANs, an ACL, a LAG, a -D module in slot 3, and no QoS. */
export const baseConfig = readFileSync("test/fixtures/mlx.cfg", "utf8");

/** The same on release 5.8, with a VE, a VRF, and named, IPv6 and Layer 2 ACLs. */
export const edgeConfig = readFileSync("test/fixtures/edge.cfg", "utf8");

export const withLines = (lines: string, config = baseConfig) => config.replace(/^end$/m, `${lines}\n!\nend`);

export const asCer = (config: string) => config.replace("T163", "T183").replace(/^module.*\n/gm, "");

let sharedHostKey: string | undefined;

/** A simulated router behind SSH on loopback, for one test. */
export async function startLab(options: RouterOptions & ServerOptions = {}) {
  const router = new SimulatedRouter({ config: baseConfig, ...options });
  const server = await serveSsh(router, { ...login, hostKey: (sharedHostKey ??= generateHostKey()), ...options });
  onTestFinished(() => server.close());
  const env = {
    NETIRON_USERNAME: login.username,
    NETIRON_PASSWORD: login.password,
    NETIRON_ENABLE_PASSWORD: login.enablePassword,
    NETIRON_KNOWN_HOSTS: join(scratch(), "known_hosts"),
    NETIRON_STATE_DIR: scratch(),
  };
  const device = { host: "127.0.0.1", port: server.port, acceptNewHostKey: true };
  return { router, port: server.port, env, device, first: router.runningConfig() };
}

export type Lab = Awaited<ReturnType<typeof startLab>>;

/** What the router counts while `work` runs. `typed` holds the lines beyond logging in and reading. */
export async function during<Result>(router: SimulatedRouter, work: () => Promise<Result>) {
  const before = { ...router.activity, lines: router.activity.commands.length };
  const result = await work();
  const { connections, configReads, saves, commands } = router.activity;
  return {
    ...result,
    connections: connections - before.connections,
    reads: configReads - before.configReads,
    saves: saves - before.saves,
    typed: commands.slice(before.lines).filter((line) => !/^(enable|terminal length 0|show .*)$/.test(line)),
  };
}
