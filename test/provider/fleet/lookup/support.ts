import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { apply, type EngineError, type EngineEvent } from "../../../../provider/engine.js";
import { trafficFrom } from "../../../../provider/fleet/operations/simulator-traffic.js";
import { startLab } from "../../../support/lab.js";
import { scratch, writeFiles } from "../../../support/scratch.js";

const config = (hostname: string) => `ver V5.8.0fT163
module 1 ni-mlx-8-port-10g-m
hostname ${hostname}
lag "core" dynamic id 1
 ports ethernet 1/3 to 1/4
 primary-port 1/3
 deploy
vlan 100
 tagged ethe 1/1 ethe 1/3 ethe 1/5 to 1/6
vlan 101
 tagged ethe 1/1
vlan 300
 tagged ethe 1/3
end
`;

/** Acme sends twice its rate, Müller keeps to its own, and the hand-written node gets 80 Mbit/s too much. */
const TRAFFIC = `version: 1
flows:
  - { in: 1/1, out: 1/2, vlan: 100, rate: 16288kbps }
  - { in: 1/1, out: 1/2, vlan: 101, rate: 4Mbps }
  - { in: 1/8, out: 1/3, vlan: 100, priority: 5, rate: 280Mbps }
`;

export const policyText = ([first, second] = [1, 2]) => `version: 1
tariffs:
  gold: { input: { rate: 8150kbps, burst: 50ms }, output: { policyMap: two } }
  queued: { hqos: { rate: 50Mbps, queues: { 3: { rate: 10Mbps } } } }
  open: {}
services:
  C1101: { device: pe1, port: 1/1, vlan: 100, tariff: gold, customer: Acme Holdings }
  C1102: { device: pe1, port: lag core, vlan: 300, tariff: queued, customer: Acme Holdings }
  C1103: { device: pe1, port: 1/1, vlan: 101, tariff: gold, customer: Müller }
  C2201: { device: pe2, port: 1/1, vlan: 101, tariff: gold, customer: Acme }
  "300": { device: pe2, port: 1/2, tariff: open }
profiles:
  maps:
    policyMaps: { two: { cir: 20Mbps, cbs: 64KB, eir: 10Mbps, ebs: 64KB } }
devices:
  pe1:
    host: 127.0.0.1
    port: ${first}
    acceptNewHostKey: true
    platform: mlx
    profiles: [maps]
    lags: { core: { ports: [1/3-1/4], primary: 1/3 } }
    vlanGroups: { shared: { group: 5, vlans: [100-101] } }
    rateLimits:
      group: { port: 1/5, direction: input, vlanGroup: 5, rate: 30Mbps, burst: 1MB }
    rateLimitTables:
      table:
        port: 1/6
        direction: input
        burst: 1MB
        vlans:
          300: 7Mbps
          100: 5Mbps
    hqosPolicies:
      business:
        ports: [lag core]
        spares: 4
        children:
          old: { vlan: 100, rate: 200Mbps }
  pe2:
    host: 127.0.0.1
    port: ${second}
    acceptNewHostKey: true
    platform: mlx
    profiles: [maps]
`;

export const saved = (text = policyText()) => join(scratch({ "p.yaml": text }), "p.yaml");

/** Two routers behind SSH that run the policy. Their traffic moves only when `pass` is called. */
export async function carrier() {
  const cwd = scratch({ "t.yaml": TRAFFIC });
  let now = 0;
  const traffic = { ratesUnder: trafficFrom(join(cwd, "t.yaml"), () => undefined), clock: () => now };
  const labs = [await startLab({ config: config("pe1"), traffic }), await startLab({ config: config("pe2") })];
  const { env } = labs[0];
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  const text = policyText(labs.map(({ port }) => port));
  writeFiles(cwd, { "p.yaml": text });
  const file = join(cwd, "p.yaml");
  expect(await apply(file)).toMatchObject({ ok: true });

  const [pe1, pe2] = labs.map(({ router }) => router);
  const pass = (seconds: number) => void (now += seconds);
  pass(10);
  return {
    ...{ cwd, env, file, text, pe1, pe2, pass, ports: labs.map(({ port }) => port) },
    /** Options under which ten seconds of traffic pass between the two reads. */
    measuring(meanwhile = () => {}) {
      const onEvent = ({ type }: EngineEvent) => type === "measuring" && [meanwhile(), pass(10)];
      return { interval: 0.1, onEvent };
    },
    /** The lines that each router hears while `work` runs, without those of the login. Undefined without a connection. */
    async heard<Result>(work: () => Promise<Result>) {
      const before = [pe1, pe2].map(({ activity }) => [activity.connections, activity.commands.length]);
      const result = await work();
      const lines = [pe1, pe2].map(({ activity: { connections, commands } }, index) =>
        connections === before[index][0]
          ? undefined
          : commands.slice(before[index][1]).filter((line) => !/^(enable|terminal length 0|show version)$/.test(line)),
      );
      const sockets = () => process.getActiveResourcesInfo().filter((name) => name === "TCPSocketWrap").length;
      await vi.waitFor(() => expect(sockets()).toBe(0), { timeout: 10_000 });
      return { result, lines };
    },
  };
}

export const problemsOf = ({ diagnostics }: Pick<EngineError, "diagnostics">) =>
  diagnostics.map(({ severity, code }) => `${severity} ${code}`);

export const refusal = (promise: Promise<unknown>): Promise<EngineError> =>
  promise.then(
    () => expect.fail("It did not throw."),
    (error) => error,
  );
