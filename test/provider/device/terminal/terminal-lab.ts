import { expect, onTestFinished, vi } from "vitest";
import { createAdapter } from "../../../../provider/device/transport/create-adapter.js";
import { Link } from "../../../../provider/device/link.js";
import { cleanStart } from "../../../../provider/device/transaction/recovery.js";
import type { TerminalListener } from "../../../../provider/device/terminal/terminal-log.js";
import { transact } from "../../../../provider/device/transaction/transaction.js";
import { review } from "../../../../provider/review/review.js";
import type { DeviceSpec } from "../../../../schema/resources/device.js";
import type { SimulatedRouter } from "../../../../simulator/router.js";
import type { Lab } from "../../../support/lab.js";
import { CLI, netiron, start } from "../../../support/process.js";
import { declarationsOf } from "../../../support/policy.js";
import { scratch } from "../../../support/scratch.js";

export const profile = {
  rateLimits: { a: { port: "1/1", direction: "input", vlan: 100, rate: "99992032bps", burst: "1MB" } },
};
export const POLICER = "rate-limit input vlan-id 100 99992032 8388608";

/** Reads, plans and applies over the link alone, as the product does. */
export async function applyOver(link: Link) {
  const running = await link.read();
  const { desired } = review(running, { declarations: declarationsOf(profile) });
  return transact(link, cleanStart(running), desired);
}

/** The router has gained the policer and nothing else, by one line and one save. */
export function expectApplied(router: SimulatedRouter, first: string) {
  expect(router.runningConfig()).toContain(` ${POLICER}\n`);
  expect(router.runningConfig().replace(` ${POLICER}\n`, "")).toBe(first);
  expect(router.startupConfig()).toBe(router.runningConfig());
  expect(router.activity.commands.filter((line) => !/^(enable|terminal|skip|show)/.test(line))).toEqual([
    ...["configure terminal", "interface ethernet 1/1", POLICER, "exit", "end", "write memory"],
  ]);
}

export function expectUntouched({ router, first }: Lab) {
  expect([router.runningConfig(), router.startupConfig(), router.activity.saves]).toEqual([first, first, 0]);
}

export function linkOverSsh(lab: Lab, device: DeviceSpec = {}, listener?: TerminalListener) {
  for (const name of Object.keys(process.env)) if (/^(NETIRON_|SSH_)/.test(name)) vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(lab.env)) vi.stubEnv(name, value);
  const link = new Link(createAdapter("pe1", { ...lab.device, ...device }), listener);
  onTestFinished(() => {
    link.close();
    vi.unstubAllEnvs();
  });
  return link;
}

export const policyFor = (device: object) =>
  JSON.stringify({ version: 1, devices: { pe1: { ...device, ...profile } } });

/** Runs a command on a policy with the one policer. */
export function command(lab: Pick<Lab, "device" | "env">, args: string[], env = {}, device = {}) {
  const cwd = scratch({ "p.yaml": policyFor({ ...lab.device, ...device }) });
  return netiron([...args, "p.yaml"], { cwd, env: { ...lab.env, ...env } });
}

/** `netiron sim` in a process of its own. Returns its port. */
export async function startSim(args: string[], env: Record<string, string> = {}) {
  const sim = start(process.execPath, [CLI, "sim", "--port", "0", ...args], { env });
  onTestFinished(async () => {
    sim.child.kill();
    await sim.done;
  });
  await vi.waitFor(() => expect(sim.printed.stdout, sim.printed.stderr).toMatch(/:\d+\n/), { timeout: 120_000 });
  return Number(/:(\d+)\n/.exec(sim.printed.stdout)?.[1]);
}
