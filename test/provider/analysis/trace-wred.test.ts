import { expect, test } from "vitest";
import { dropProbability, queueLimitBytes, wredCurve } from "../../../provider/analysis/trace/wred.js";
import { routerOf, through } from "./trace-support.js";

const KB = 1024;
const typeZero = (...lines: string[]) =>
  routerOf("mlx", ["wred enable", ...lines].map((line) => `qos queue-type 0 ${line}`).join("\n"));

test("the default curves of queue type 0 are those of Table 31", () => {
  const curves = [0, 1, 2, 3].map((drop) => wredCurve(typeZero(), 0, drop)!);
  expect(
    curves.map(({ minBytes, maxBytes, maxProbability }) => [minBytes / KB, maxBytes / KB, maxProbability]),
  ).toEqual([
    [320, 1024, 0.02],
    [256, 1024, 0.04],
    [256, 1024, 0.09],
    [192, 1024, 0.1],
  ]);
  expect(curves[0]).toMatchObject({ packetSizeMaxBytes: 16384, averagingWeight: 1 / 512 });
});

test("the formula of p.120", () => {
  const curve = wredCurve(typeZero(), 0, 3)!;
  expect(dropProbability(curve, 608 * KB, 1500)).toBeCloseTo(0.00458, 5);
  expect([191, 192, 1024, 1025].map((depth) => dropProbability(curve, depth * KB, 16384))).toEqual([0, 0, 0.1, 1]);
});

test("a setting replaces its default, and is named", () => {
  const router = typeZero("wred averaging-weight 4", "wred drop-precedence 1 max-avg-queue-size 2048");
  expect(wredCurve(router, 0, 1)).toMatchObject({
    minBytes: 256 * KB,
    maxBytes: 2048 * KB,
    averagingWeight: 0.0625,
    cause: { line: "qos queue-type 0 wred drop-precedence 1 max-avg-queue-size 2048", position: { line: 6 } },
  });
});

test.each([
  [["max-avg-queue-size 2048", "min-avg-queue-size 2048"], 1984, 2048],
  [["min-avg-queue-size 512", "max-avg-queue-size 512"], 512, 576],
  [["min-avg-queue-size 32768", "max-avg-queue-size 32768"], 32704, 32768],
])("equal thresholds are moved apart: %j", (lines, minKb, maxKb) => {
  const router = typeZero(...lines.map((line) => `wred drop-precedence 0 ${line}`));
  expect(wredCurve(router, 0, 0)).toMatchObject({ minBytes: minKb * KB, maxBytes: maxKb * KB });
});

test("WRED is off for other types, for HQoS services, and on a CER", () => {
  const cer = routerOf("cer", "qos queue-type 0 wred enable");
  expect([wredCurve(typeZero(), 1, 0), wredCurve(typeZero(), 8, 0), wredCurve(cer, 0, 0)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test("a queue holds 1 MB, what is set, or with 0 the most", () => {
  const routers = [typeZero(), typeZero("max-queue-size 32"), typeZero("max-queue-size 0")];
  expect(routers.map((router) => queueLimitBytes(router, 0) / KB)).toEqual([1024, 32, 65536]);
});

test("with four queues, priority 5 meets the curve of type 2, whose default is doubtful", () => {
  const { queue, steps } = through("mlx", ["system-init max-tm-queues 4", "qos queue-type 2 wred enable"], {
    dscp: 46,
  });
  expect(queue).toBe("queue 2");
  expect(steps.find(({ stage }) => stage === "WRED")).toMatchObject({
    line: "qos queue-type 2 wred enable",
    unverified: expect.stringContaining("queue type 2, drop precedence 3"),
  });
});
