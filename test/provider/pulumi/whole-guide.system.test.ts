import { expect, test } from "vitest";
import * as netiron from "../../../sdk/index.js";
import { sections } from "../../../schema/policy/policy-file.js";
import { asCer, edgeConfig, startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";

// Each row: a declaration in which `n` is 1 and later 2, a line that it makes at first, and one that it makes later.
type Row = [program: string, created: string, updated: string];

const onMlx: Row[] = [
  [
    `new netiron.PortClassification("class", { device, ports: ["1/1"], priority: n, forcePriority: true })`,
    " priority 1\n",
    " priority 2\n",
  ],
  [
    `new netiron.VlanPriority("vlans", { device, vlans: ["200-201"], priority: 4 + n })`,
    " priority 5\n",
    " priority 6\n",
  ],
  [
    `const bronze = new netiron.PolicyMap("bronze", { device, cir: "1Mbps", cbs: "1MB" });
     new netiron.RateLimitTable("customers", { device, port: "2/5", direction: "output",
       rateProfiles: { gold: { rate: 8144 * n + "kbps", burst: "1MB" } },
       vlans: { 100: "gold", [199 + n]: { policyMap: bronze.name } } })`,
    "vlan-id 100 8144000 8388608\n rate-limit output vlan-id 200 policy-map bronze",
    "vlan-id 100 16288000 8388608\n rate-limit output vlan-id 201 policy-map bronze",
  ],
  [`new netiron.TosPolicy("tos", { device, ves: [20], trust: n === 1 ? "cos" : "dscp" })`, "trust cos", "trust dscp"],
  [
    `new netiron.TosMaps("tables", { device, dscpDscp: [{ match: [n], value: "ef" }] })`,
    "dscp-dscp 1 to 46",
    "dscp-dscp 2 to 46",
  ],
  [
    `const group = new netiron.VlanGroup("group", { device, group: n, vlans: [100] });
     new netiron.RateLimit("grouped", { device, port: "lag to core", direction: "input", vlanGroup: group, rate: "1Mbps", burst: "4KB" })`,
    "input group 1 ",
    "input group 2 ",
  ],
  [
    `const map = new netiron.PolicyMap("map", { device, name: "arp" + n, cir: "1Mbps", cbs: "4KB" });
     new netiron.ArpRateLimit("arp", { device, policyMap: map })`,
    "arp policy-map arp1",
    "arp policy-map arp2",
  ],
  [
    `new netiron.StrictAcl("strict", { device, ports: ["2/" + n] })`,
    "2/1\n rate-limit strict",
    "2/2\n rate-limit strict",
  ],
  [`new netiron.CpuCopyRateLimit("copy", { device, priority: n, rate: "1Mbps" })`, "rl-cpu-copy 1", "rl-cpu-copy 2"],
  [`new netiron.PolicingMode("mode", { device, priorityBased: n === 2 })`, "no rate-limit internal", ""],
  [
    `new netiron.PortScheduler("wfq", { device, ports: ["1/2"], scheduler: "mixed", weights: { 4: n, 3: 4, 2: 3, 1: 2, 0: 1 } })`,
    "mixed 1 4",
    "mixed 2 4",
  ],
  [
    `new netiron.PortShaper("shaper", { device, ports: ["1/2"], priorities: { [n]: "2Gbps" } })`,
    "priority 1 2002083173",
    "priority 2 2002083173",
  ],
  [
    `new netiron.EgressWeight("egress", { device, ports: ["1/2"], unicast: n, multicast: 3 })`,
    "unicast 1 multicast",
    "unicast 2 multicast",
  ],
  [`new netiron.BufferPools("pools", { device, bronze: 50 + n })`, "bronze 51", "bronze 52"],
  [`new netiron.TmQueues("queues", { device, count: 4 * n })`, "max-tm-queues 4", ""],
  [
    `new netiron.QosStatistics("counters", { device, priorities: n === 1, voq: n === 2 })`,
    "enable-qos-statistics",
    "tm-voq-collection",
  ],
  [
    `new netiron.MulticastShaper("flood", { device, ports: ["1/1-1/4"], guaranteed: n + "Mbps" })`,
    "rate 1000\n",
    "rate 2000\n",
  ],
  [
    `new netiron.MulticastBuffer("buffer", { device, ports: ["1/2"], guaranteed: n, bestEffort: 30 })`,
    "port 1 30",
    "port 2 30",
  ],
  [
    `new netiron.MulticastPolicyMap("hd", { device, cir: "8Mbps", bindings: [{ vpls: "initech", vplsId: 30, acl: 10 * n }] })`,
    "hd 10",
    "hd 20",
  ],
  [
    `const gold = new netiron.HqosTemplate("gold", { device, name: "gold" + n, level: 3, rate: "20Mbps" });
     for (const port of [3, 4]) new netiron.HqosPolicy("t" + port, { device, ports: ["1/" + port], children: { a: { vlan: 300, use: gold.name } } })`,
    "scheduler-policy gold1",
    "scheduler-policy gold2",
  ],
];

const onCer: Row[] = [
  [`new netiron.ExtendedQosMode("extended", { device, enabled: n === 1 })`, "extended-qos-mode", ""],
  [
    `new netiron.BumRateLimit("storm", { device, ports: ["1/1"], rate: 512 * n + "kbps", shutdown: true })`,
    " 512000 shutdown",
    "1024000 shutdown",
  ],
  [`new netiron.PortScheduler("wrr", { device, ports: ["1/1"], profile: "WRR" + n })`, "WRR1", "WRR2"],
  [`new netiron.CpuPort("cpu", { device, rate: n + "Mbps" })`, "shaper 1000\n", "shaper 2000\n"],
  [
    `new netiron.MulticastTuning("tuning", { device, commands: { "mcast-unicast-desc-ratio": [n] } })`,
    "ratio 1",
    "ratio 2",
  ],
];

test("every section of a policy is a class", () => {
  expect(Object.values(sections).filter((type) => !(type in netiron))).toEqual([]);
});

test.each([
  ["an MLX", edgeConfig, onMlx],
  ["a CER", asCer(edgeConfig), onCer],
])("the further resources of %s are created, left alone, updated and destroyed", async (_, config, rows) => {
  const lab = await startLab({ config });
  const project = new LabProject(lab);
  const declare = (n: number) => project.declare([`const n = ${n}`, ...rows.map(([program]) => program)].join(";\n"));

  const { output } = await declare(1).run("up");
  expect(output).toContain("RELOAD_REQUIRED");
  expect(output).not.toContain("UNUSED");
  for (const [, created] of rows) expect(lab.router.startupConfig()).toContain(created);
  expect(new Set(Object.values((await project.run("preview")).ops))).toEqual(new Set(["same"]));

  await declare(2).run("up");
  for (const [, created, updated] of rows) {
    expect(lab.router.startupConfig()).toContain(updated);
    expect(lab.router.startupConfig()).not.toContain(created);
  }

  await project.run("destroy");
  expect(lab.router.startupConfig()).toBe(lab.first);
});
