import { onTestFinished, vi } from "vitest";
import { login } from "../../support/lab.js";
import { CLI, netiron, run, start } from "../../support/process.js";
import { scratch } from "../../support/scratch.js";

/** 1/1 polices, 2/2 is a 1G port to overload, and 1/3 has a tree whose customer is shaped to 200 Mbit/s. */
export const CONFIG = `ver V5.8.0fT163
module 1 ni-mlx-8-port-10g-m
module 2 br-mlx-24-port-1gf-x
lag "core" dynamic id 1
 ports ethernet 1/3 to 1/4
 primary-port 1/3
 deploy
enable-qos-statistics
snmp-server community s3cret-community ro
ip rate-limit arp policy-map two
statistics
 tm-voq-collection
policy-map two
 cir 8144000 cbs 16384 eir 8144000 ebs 16384 excess-priority 1
hqos scheduler-policy business level level-0
 scheduler-flow acme scheduler-input 7 scheduler-policy gold
hqos scheduler-policy gold level level-3
 shaper-rate 200000
 scheduler-flow q3 scheduler-input 3 scheduler-policy data
 scheduler-flow q2 scheduler-input 2 scheduler-policy data
 scheduler-flow q1 scheduler-input 1 scheduler-policy data
 scheduler-flow q0 scheduler-input 0 scheduler-policy data
hqos queue-policy data
interface ethernet 1/1
 rate-limit input vlan-id 100 policy-map two
interface ethernet 1/3
 hqos service-policy output business
 hqos-map acme match vlan 300
interface ethernet 2/1
 rate-limit input broadcast 8144000 65536
end
`;

export const TRAFFIC = `version: 1
flows:
  - { in: 1/1, out: 1/2, vlan: 100, priority: 4, rate: 24Mbps }
  - { in: 1/5, out: 2/2, priority: 2, rate: 1200Mbps, packetSize: 500B }
  - { in: 2/3, out: 1/3, vlan: 300, priority: 5, rate: 280Mbps }
  - { in: 2/1, out: 1/6, kind: broadcast, priority: 0, rate: 16Mbps }
`;

type Row = Record<string, string>;
export interface Counters {
  kind: string;
  status: string;
  cleared: boolean;
  rows: Row[];
}

const isMoving = (row: Row) =>
  Object.entries(row).some(([key, value]) => /packets|bytes|peak/i.test(key) && value !== "0");

/** By kind, the rows that are not all zeros. */
export function moved({ counters }: { counters: Counters[] }) {
  const entries = counters.map(({ kind, rows }) => [kind, rows.filter(isMoving)] as const);
  return Object.fromEntries(entries.filter(([, rows]) => rows.length > 0));
}

/** `netiron sim` in a process of its own, with ten seconds of the traffic. */
export async function simulateTraffic(config = CONFIG, traffic = TRAFFIC) {
  const cwd = scratch({ "r.cfg": config, "t.yaml": traffic });
  const env = {
    NETIRON_USERNAME: login.username,
    NETIRON_PASSWORD: login.password,
    NETIRON_KNOWN_HOSTS: `${cwd}/known_hosts`,
    NETIRON_STATE_DIR: scratch(),
  };
  const options = ["--config", "r.cfg", "--traffic", "t.yaml", "--traffic-seconds", "10", "--port", "0"];
  const sim = start(process.execPath, [CLI, "sim", ...options], { cwd, env });
  onTestFinished(() => void sim.child.kill());
  await vi.waitUntil(() => sim.printed.stdout.endsWith("\n") || sim.child.exitCode !== null, { timeout: 60_000 });
  const address = /^listening on (\S+)/.exec(sim.printed.stdout)?.[1];
  if (!address) throw new Error(sim.printed.stderr);
  const command = (...args: string[]) => netiron([...args, "--accept-new-host-key"], { cwd, env });
  const stats = (...args: string[]) => command("stats", `ssh://${address}`, ...args);
  const read = async (...args: string[]) => {
    const { code, stdout } = await stats(...args, "--format", "json");
    const { devices, diagnostics } = JSON.parse(stdout);
    return { code, diagnostics, ...devices[0] };
  };
  return { cwd, address, command, stats, read };
}

/** Fails where promtool is not installed: it comes with Debian's package "prometheus". */
export const promtool = (text: string) => run("promtool", ["check", "metrics"], { input: text });
