import { vi } from "vitest";
import { during, startLab } from "../support/lab.js";
import { CLI, netiron, start } from "../support/process.js";
import { scratch } from "../support/scratch.js";

export const POLICER = "rate-limit input vlan-id 100 99992032 8388608";

export const deviceYaml = (name: string, port: number, more = "") => `
  ${name}:
    host: 127.0.0.1
    port: ${port}
    acceptNewHostKey: true
    ${more}
    rateLimits:
      acme: { port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB }`;

/** A lab, and a folder whose `p.yaml` wants one policer on it. */
export async function setUp(more = "", options = {}) {
  const lab = await startLab(options);
  const cwd = scratch({ "p.yaml": `version: 1\ndevices:${deviceYaml("pe1", lab.port, more)}\n` });
  const command = (args: string[], input = "") => during(lab.router, () => netiron(args, { cwd, env: lab.env, input }));
  const json = async (...args: string[]) => {
    const result = await command([...args, "--format", "json"]);
    return { ...result, ...JSON.parse(result.stdout) };
  };
  const begin = (...args: string[]) => start(process.execPath, [CLI, ...args], { cwd, env: lab.env });
  /** Runs until it asks its question. */
  const asking = async (...args: string[]) => {
    const started = begin(...args);
    await vi.waitUntil(() => started.printed.stderr.includes("[y/N]"), { timeout: 60_000 });
    return started;
  };
  return { lab, router: lab.router, cwd, command, json, begin, asking };
}

export const codesOf = ({ diagnostics }: { diagnostics: { severity: string; code: string }[] }) =>
  diagnostics.filter(({ severity }) => severity !== "info").map(({ severity, code }) => `${severity} ${code}`);
