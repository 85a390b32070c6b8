import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import type { Bench } from "./bench.js";
import { compiled } from "./process.js";
import type { RouterRecord, Started, StartOrder, Stopped } from "./router-host.js";

export const LATENCY_MS = 20;
export const LOOPBACK = "127.0.0.1";

const login = { username: "bench", password: "login-s3cret", enablePassword: "enable-s3cret" };

/** How a client gets to the routers, whose host key is on record. */
export interface Access {
  readonly ports: readonly number[];
  readonly env: Readonly<Record<string, string>>;
}

/** It outlives the samples, so that the simulator's own warming up is in few of them. */
let host: ChildProcess | undefined;

async function ask<Answer>(order: StartOrder | "stop"): Promise<Answer> {
  host ??= fork(compiled("harness/router-host.js"), { execArgv: ["--expose-gc"] }).once("exit", (code) => {
    throw new Error(`The simulator's process ended with ${code}.`);
  });
  host.send(order);
  return (await once(host, "message"))[0] as Answer;
}

/** Runs `work` against fresh routers in another process, and tells what has become of them. */
export async function onRouters<Result extends object>(
  bench: Bench,
  configs: readonly string[],
  work: (access: Access) => Promise<Result>,
): Promise<Result & { routers: readonly RouterRecord[]; routerCpuSeconds: number }> {
  const { ports, publicKey } = await ask<Started>({ configs, options: { ...login, latencyMs: LATENCY_MS } });
  const home = bench.folder({ known_hosts: ports.map((port) => `[${LOOPBACK}]:${port} ${publicKey}\n`).join("") });
  const env = {
    NETIRON_USERNAME: login.username,
    NETIRON_PASSWORD: login.password,
    NETIRON_ENABLE_PASSWORD: login.enablePassword,
    NETIRON_KNOWN_HOSTS: join(home, "known_hosts"),
    NETIRON_STATE_DIR: join(home, "state"),
  };
  const result = await work({ ports, env }).catch(async (error: unknown) => {
    await ask("stop");
    throw error;
  });
  const { routers, cpuSeconds } = await ask<Stopped>("stop");
  return { ...result, routers, routerCpuSeconds: cpuSeconds };
}
