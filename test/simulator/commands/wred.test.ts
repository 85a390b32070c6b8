import { expect, test } from "vitest";
import { configuring } from "../operator.js";

const curve = "qos queue-type 0 wred drop-precedence 1";
const min = (kb: number): string => `${curve} min-avg-queue-size ${kb}`;
const max = (kb: number): string => `${curve} max-avg-queue-size ${kb}`;

test("defaults are hidden, and can be negated all the same", async () => {
  const operator = await configuring();
  for (const line of [min(256), `${curve} drop-probability-max 4%`, "qos queue-type 0 wred averaging-weight 9"]) {
    await operator.run(line);
    expect(await operator.lines("qos")).toEqual([]);
    await operator.run(`no ${line}`);
  }
  await operator.refused(`no ${min(300)}`, "not configured");
});

test("parameters are kept as typed while WRED is off, until default-params", async () => {
  const operator = await configuring();
  const size = "qos queue-type 0 max-queue-size 0";
  await operator.run("qos queue-type 0 wred enable", max(5000), min(16), size, "no qos queue-type 0 wred enable");
  expect(await operator.lines("qos")).toEqual([size, min(16), max(5000)]);
  await operator.run("qos queue-type 0 wred default-params");
  expect(await operator.lines("qos")).toEqual([size]);
});

test.each([
  [[max(2048), min(2048)], "min-avg-queue-size is decreased to 1984 as min and max", 1984, 2048],
  [[min(512), max(512)], "max-avg-queue-size is increased to 576 as the min & max", 512, 576],
  [[`${min(512)} max-avg-queue-size 512`], "max-avg-queue-size increased to 576 as min & max", 512, 576],
  [[`${min(32768)} max-avg-queue-size 32768`], "min-avg-queue-size is decreased to 32704 as min and max", 32704, 32768],
])("equal thresholds are moved apart: %j", async (lines, warning, lower, upper) => {
  const operator = await configuring();
  expect(await operator.run(...lines)).toEqual([`Warning - ${warning} should be different to be effective.`]);
  expect(await operator.lines("qos")).toEqual([min(lower), max(upper)]);
});

test("no line may leave the minimum above the maximum", async () => {
  const operator = await configuring();
  await operator.refused(min(2000), "above");
  await operator.run(max(4000), min(2000));
  await operator.refused(`no ${max(4000)}`, "above");
});

test.each([1024, 2000])("a printed minimum of %i loads before its maximum", async (kb) => {
  const lines = [min(kb), max(4000)];
  expect(await (await configuring({ config: lines.join("\n") })).lines("qos")).toEqual(lines);
});

test("show qos wred lists the enabled types in full", async () => {
  const operator = await configuring();
  await operator.run("qos queue-type 0 wred enable", `${curve} drop-probability-max 50`);
  expect((await operator.send("show qos wred")).split("\n").slice(0, 6)).toEqual([
    "QType Enable AverWt   MaxQSz DropPrec MinAvgQSz MaxAvgQSz MaxDropProb MaxPktSz",
    "0     Yes    9(0.19%) 1024   0        320       1024      2%          16384",
    "                             1        256       1024      50%         16384",
    "                             2        256       1024      9%          16384",
    "                             3        192       1024      10%         16384",
    "1     No",
  ]);
});

test("a CER has no WRED", async () => {
  await (await configuring({ platform: "cer" })).refused("qos queue-type 0 wred enable", "Invalid input");
});
