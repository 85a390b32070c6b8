import { expect, test } from "vitest";
import { runPackets, type RunOptions } from "../../../provider/analysis/packets/index.js";
import type { RouterState } from "../../../provider/model/router.js";
import type { FlowSpec } from "../../../schema/resources/traffic.js";
import { ALL, each, guideTree, mlx, offersOn, port } from "./load-support.js";

const run = (router: RouterState, flows: FlowSpec[], options: Partial<RunOptions> = {}, out = "2/1") =>
  runPackets(router, offersOn(router, out, flows), { seed: 1, ...options });

const inUnits = ({ flows }: ReturnType<typeof run>, unitBps: number) =>
  flows.map(({ deliveredBps }) => Number((deliveredBps / unitBps).toFixed(1)));

const policed = mlx(port("1/1", "rate-limit input 81440000 8388608"));

test("packets come to the guide's weighted shares (p.128), whatever their sizes", () => {
  const router = mlx(port("2/1", "qos scheduler weighted 45 40 35 30 25 20 15 10"));
  const flows = ALL.map((priority) => ({ priority, rate: "300Mbps", packetSize: `${1500 - priority * 150}B` }));
  const percents = run(router, flows).flows.map(({ deliveredBps }) => deliveredBps / 10e6);
  expect(percents).toEqual(ALL.map((priority) => expect.closeTo(((10 + 5 * priority) / 220) * 100, 1)));
});

test("packets come to the shares of the guide's customer", () => {
  const flows = each([7, 5, 3, 1], { vlan: 100, rate: "20Mbps" });
  expect(inUnits(run(guideTree(), flows, {}, "1/1"), 1e6)).toEqual([2, 9, 4.5, 4.5]);
});

test("a seed decides the run", () => {
  const withSeed = (seed: number) => run(mlx(), each([0, 0], { rate: "700Mbps" }), { seed, seconds: 0.1 });
  expect(withSeed(5)).toEqual(withSeed(5));
  expect(withSeed(5).flows).not.toEqual(withSeed(6).flows);
});

test("a full queue delays by its size, and a strict one above it hardly at all", () => {
  const { flows, queues } = run(mlx(), [{ priority: 5, rate: "200Mbps" }, { rate: "1Gbps" }]);
  expect(flows[0]).toMatchObject({ loss: 0, droppedBy: undefined });
  expect(flows[0]!.delay!.maxSeconds).toBeLessThanOrEqual(3 * 8e-6);
  expect(flows[1]!.delay!.meanSeconds).toBeCloseTo((1024 * 1024 * 8) / 800e6, 4);
  expect(flows[1]!.loss).toBeCloseTo(0.2, 3);
  expect(queues[1]).toMatchObject({ port: "2/1", path: "queue 0", maxDepthBytes: 1_048_000 });
});

test("bursts overflow a small queue that their average fits", () => {
  const router = mlx("qos queue-type 0 max-queue-size 64");
  const [smooth, bursty] = [undefined, "256KB"].map((burst) => run(router, [{ rate: "10Mbps", burst }]).flows[0]!);
  expect(smooth!.loss).toBe(0);
  // One packet is on the line, and 65 fit behind it.
  expect(bursty!.loss).toBeCloseTo(1 - 66 / 262, 2);
  expect(bursty!.droppedBy?.element).toBe("size of queue 0 on 2/1");
});

test("from an idle router a policer passes its burst too, which the default run waits out", () => {
  const flows = [{ in: "1/1", rate: "200Mbps" }];
  expect(inUnits(run(policed, flows, { seconds: 0.1 }), 1e6)[0]).toBeCloseTo(81.44 + 83.89, 0);
  const settled = run(policed, flows);
  expect(inUnits(settled, 1e6)).toEqual([81.4]);
  expect(settled).toMatchObject({ isCutShort: false, flows: [{ packets: { wred: 0, tail: 0 } }] });
});

test("a burst below one packet still passes a steady flow (p.6)", () => {
  const router = mlx(port("1/1", "rate-limit input 500000000 750"));
  expect(run(router, [{ in: "1/1", rate: "400Mbps" }]).flows[0]!.loss).toBe(0);
});

test("WRED drops the higher drop precedence, and holds the queue at its curve", () => {
  const router = mlx("qos queue-type 0 wred enable\nqos queue-type 0 wred drop-precedence 3 max-avg-queue-size 256");
  const { flows, queues } = run(
    router,
    [0, 3].map((dropPrecedence) => ({ dropPrecedence, rate: "800Mbps" })),
  );
  expect(flows[0]!.loss).toBeLessThan(0.001);
  expect(flows[1]!.loss).toBeCloseTo(0.75, 2);
  expect(flows[1]!.packets.tail).toBe(0);
  expect(queues[0]!.meanDepthBytes / (256 * 1024)).toBeCloseTo(1, 1);
});

test("multicast waits at its shaper, and then in its port's queue", () => {
  const router = mlx(port("3/1", "qos multicast shaper best-effort rate 10000"));
  const result = run(router, [{ in: "3/1", kind: "multicast", rate: "30Mbps" }]);
  expect(inUnits(result, 1e6)).toEqual([10]);
  expect(result.queues.map(({ path }) => path).sort()).toEqual(["best-effort multicast shaper on 3/1-3/2", "queue 0"]);
});

test("the bound on packets cuts a run short, and refuses bursts that exceed it", () => {
  const { isCutShort, flows } = run(mlx(), [{ rate: "1Gbps" }], { seconds: 1000, mostPackets: 5000 });
  expect(isCutShort).toBe(true);
  expect(flows[0]!.packets.sent).toBeLessThanOrEqual(5000);
  expect(() => run(mlx(), [{ rate: "1Gbps", burst: "8GB" }])).toThrow(/at most 2500000/);
});

test("a flow of no rate, and a shaper of none, deliver nothing", () => {
  const router = mlx(port("2/1", "qos shaper priority 1 0"));
  expect(run(router, [{ rate: "0bps" }, { priority: 1, rate: "1Gbps" }]).flows).toMatchObject([
    { deliveredBps: 0, loss: 0, delay: undefined },
    { deliveredBps: 0, loss: 1 },
  ]);
});
