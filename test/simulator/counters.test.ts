import { describe, expect, test } from "vitest";
import type { FlowRates } from "../../simulator/counters/traffic.js";
import { SimulatedRouter } from "../../simulator/router.js";
import { scratch } from "../support/scratch.js";
import { configuring } from "./operator.js";

const POLICER = "rate-limit input 8144 100";
const CONFIG = `enable-qos-statistics
statistics
 tm-voq-collection
hqos scheduler-policy top level level-0
 shaper-rate 2000000
 shaper-burst-size 128
 scheduler-flow acme scheduler-input 7 scheduler-policy gold
hqos scheduler-policy gold level level-3
 scheduler-type weighted
interface ethernet 1/3
 hqos service-policy output top
 hqos-map acme match vlan 300
 hqos-map acme shaper-rate 15000
interface ethernet 2/1
 ${POLICER}
`;

/** Each second, 1,000 bytes arrive in ten packets, the policer drops 200, and the queue 300. */
const flowTo = (port: string, node?: string): FlowRates => ({
  packetBytes: 100,
  from: "2/1",
  priority: 5,
  offeredBps: 8000,
  policers: [{ port: "2/1", line: POLICER, conformingBps: 5600, excessBps: 800, droppedBps: 1600 }],
  queues: [{ port, node, priority: 5, offeredBps: 6400, deliveredBps: 4000 }],
});

async function setUp({ flow = flowTo("2/2"), config = CONFIG, stateFile = undefined as string | undefined } = {}) {
  const time = { now: 0, modelRuns: 0 };
  const ratesUnder = (text: string) => {
    time.modelRuns += 1;
    return text.includes(POLICER) ? [flow] : [];
  };
  const router = new SimulatedRouter({ config, stateFile, traffic: { ratesUnder, clock: () => time.now } });
  const operator = await configuring(router);
  const show = async (subject: string) => (await operator.send(`show ${subject}`)).replace(/ +/g, " ");
  return { router, operator, time, show };
}

describe("after ten seconds", () => {
  test.each([
    ["rate-limit counters", "Fwd: 8000 Drop: 2000 bytes\n Re-mark: 10 Total: 10000 bytes", "rate-limit counters 2/1"],
    ["np qos statistics slot 2", "COS 5: packets 100 bytes 10000", "np qos statistics ethernet 2/1"],
    ["np statistics", "COS 5: packets 50 bytes 5000", "np statistics"],
    ["tm statistics eth 2/9", "Ports 2/1 - 2/24 ---------\nIngress Counters:\n Total Ingress Pkt Count: 80", "tm stat"],
    ["tm statistics slot 2", "TotalQue Discard Byte Count: 3000", "tm statistics slot 2"],
    ["tm-voq-stats dst_port all", "2/2 all 50 5000 50 5000 30 3000", "tm-voq-stats dst_port all"],
    ["tm-voq-stat dst_port all 5", "2/2 5 50 5000 50 5000 30 3000", "tm-voq-stats dst_port ethernet 2/2"],
    ["tm-voq-stat max-queue-depth slot 2", "5 1048576 100% 2/2", "tm-voq-stat max-queue-depth slot 2"],
  ])("show %s has counted, is cleared, and counts again", async (subject, counted, cleared) => {
    const { operator, time, show } = await setUp();
    expect(await show(subject)).not.toContain(counted);
    time.now = 10;
    expect(await show(subject)).toContain(counted);
    await operator.run(`clear ${cleared}`);
    expect(await show(subject)).not.toContain(counted);
    time.now = 20;
    expect(await show(subject)).toContain(counted);
  });

  test.each([
    ["top.acme index 2", "acme", "Node: acme Queue index: 2 Priorities: 5,4"],
    ["default-other index 5", undefined, "Node: implicit_match_all Queue index: 5 Priorities: 5"],
  ])("of its HQoS node, only the queue %s has counted", async (queue, node, heading) => {
    const { operator, time, show } = await setUp({ flow: flowTo("1/3", node) });
    const subject = `hqos statistics ethernet 1/3 queue ${queue}`;
    time.now = 10;
    expect(await show(subject)).toContain(`${heading}\n EnQueue Packet Count 50\n EnQueue Byte Count 5000\n`);
    await operator.run(`clear ${subject}`);
    expect(await show(subject)).toContain("EnQueue Packet Count 0\n");
  });

  test("with four queues, priority 5 is in queue 2", async () => {
    const { time, show } = await setUp({ config: `system-init max-tm-queues 4\n${CONFIG}` });
    time.now = 10;
    const text = await show("tm-voq-stat src_port eth 2/1 dst_port ethernet 2/2");
    expect(text).toContain("Priority = 2\n EnQue Pkt Count 50\n");
    expect(text.match(/Priority/g)).toHaveLength(4);
  });
});

test("each span of time counts under its own configuration, although nobody read the counters", async () => {
  const { operator, time, show } = await setUp();
  time.now = 10;
  await operator.run("no enable-qos-statistics");
  time.now = 100;
  await operator.run("enable-qos-statistics");
  time.now = 105;
  expect(await show("np qos statistics ethernet 2/1")).toContain("COS 5: packets 150 bytes 15000");
});

test("a run of changes does not run the rate model for each line", async () => {
  const { operator, time, show } = await setUp();
  await operator.run(...[1, 2, 3, 4, 5].map((vlan) => `vlan ${vlan}0`));
  await show("tm statistics");
  await show("tm statistics");
  expect(time.modelRuns).toBe(2);
});

test("a policer that comes back starts at 0, and so does everything after a reload", async () => {
  const { router, operator, time, show } = await setUp();
  time.now = 10;
  await operator.run("interface ethernet 2/1", `no ${POLICER}`);
  time.now = 20;
  await operator.run(POLICER, "end");
  time.now = 21;
  expect(await show("rate-limit counters")).toContain("Total: 1000 bytes");
  operator.stream.write("reload\r");
  await operator.closed;
  expect(await (await configuring(router)).send("show rate-limit counters")).toContain("Total: 0 bytes");
});

test("a change by another process moves the rates, and clears nothing", async () => {
  const stateFile = `${scratch()}/state.json`;
  const { time, show } = await setUp({ stateFile });
  time.now = 10;
  new SimulatedRouter({ stateFile }).configure(["interface ethernet 2/1", `no ${POLICER}`]);
  await show("tm statistics");
  time.now = 20;
  expect(await show("tm statistics slot 2")).toContain("Total Ingress Pkt Count: 80\n");
});

test("counters that are switched off print no numbers", async () => {
  const { show } = await setUp({ config: "" });
  expect(await show("np qos statistics ethernet 1/1")).toMatch(/^\D+not enabled$/);
  expect(await show("tm-voq-stats dst_port all all")).toMatch(/^\D+not enabled$/);
});

test.each([
  ["show tm statistics slot 5", "no module in slot 5"],
  ["clear tm statistics ethernet 1/9", "Invalid input"],
  ["show tm buffer-pool-stats slot 2", "no buffer pools"],
  ["show hqos statistics ethernet 1/1 queue acme", "no HQoS service policy"],
  ["show hqos statistics ethernet 1/3 queue globex", "not a mapped level-3 node"],
  ["clear hqos statistics ethernet 1/3 queue acme index 4", "queues 0 to 3"],
  ["show hqos interface ethernet 1/3 scheduler-node globex", "not a scheduler node"],
])("%s is refused", async (line, reason) => {
  await (await setUp()).operator.refused(line, reason);
});

test("a CER has no traffic managers", async () => {
  await (await configuring({ platform: "cer" })).refused("show tm statistics", "Invalid input");
});

test("show hqos interface prints a node, or those that feed it", async () => {
  const { show } = await setUp();
  expect(await show("hqos interface eth 1/3")).toMatch(/Type: Root\n.*Name: top\n[^]*2000000 Kbps\n.*Size: 128 KB$/);
  const child = await show("hqos interface eth 1/3 scheduler-node top child");
  expect(child).toMatch(/Name: acme\n[^]*Weighted\n.*15000 Kbps\n.*10 KB\n.*Parent Node Name: top\n.*ID: 0x310000$/);
  expect(await show("hqos interface eth 1/3 scheduler-node top.acme")).toBe(child);
});

test("the buffer pools have the guide's sizes, and follow the configuration", async () => {
  const { operator, show } = await setUp();
  expect(await show("hqos buffer-pool")).toContain("8x10 1392 MB 1392 MB 69 MB 1322 MB 0 MB");
  expect(await show("qos buffer-pool")).toContain("2x100 1472 MB 1472 MB 73 MB 1398 MB 0 MB");
  await operator.run("qos buffer-pool bronze 50", "qos queue-type 5 buffer-pool gold");
  expect(await show("qos buffer-pool")).toMatch(/5 GOLD\n6 BRONZE\n[^]*BRONZE 50 0\nGOLD 100 50\n/);
});
