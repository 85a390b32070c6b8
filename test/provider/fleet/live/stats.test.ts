import { expect, test } from "vitest";
import { stats } from "../../../../provider/fleet/operations/stats.js";
import { rateOf, verdictOn } from "../../../../provider/stats/index.js";
import { carrier, problemsOf, refusal, saved } from "../lookup/support.js";

const rowsOf = ([{ readings }]: Awaited<ReturnType<typeof stats>>) => readings.flatMap(({ rows }) => rows);

test("two reads give what was counted between them, over the time that passed", async () => {
  const { file, measuring } = await carrier();
  await stats(file, {});
  const devices = await stats(file, measuring());
  expect(devices.map(({ readings }) => verdictOn(readings))).toEqual([true, false]);
  const dropping = rowsOf(devices).filter(({ control, movement }) => control && movement?.isDropping);
  expect(dropping).toMatchObject([
    { service: { id: "C1101" }, movement: { increase: { offeredBytes: 20_360_000n, droppedBytes: 10_180_000n } } },
    {
      labels: { node: "old", queue: "2" },
      service: undefined,
      movement: { increase: { discardedBytes: 100_000_000n } },
    },
  ]);
  const [policer] = dropping;
  expect((rateOf(policer, "droppedBytes") ?? 0) * (policer.movement?.seconds ?? 0)).toBeCloseTo(81_440_000);
});

test.each([
  [{ services: ["C1103"] }, ["rate-limit counters interface 1/1"], undefined, ["C1103"]],
  [{ customers: ["acme"] }, undefined, ["rate-limit counters interface 1/1"], ["C2201"]],
  [
    { vlans: [300] },
    [
      "rate-limit counters interface 1/6",
      ...["1/3", "1/4"].map((port) => `hqos statistics ethernet ${port} queue auto-spare1`),
    ],
    undefined,
    [undefined, "C1102"],
  ],
])("%j cuts down the routers, the commands and the rows", async (filter, ofPe1, ofPe2, services) => {
  const { file, heard } = await carrier();
  const { result, lines } = await heard(() => stats(file, filter));
  expect(lines.map((each) => each?.slice(1).map((line) => line.replace("show ", "")))).toEqual([ofPe1, ofPe2]);
  expect([...new Set(rowsOf(result).map(({ service }) => service?.id))]).toEqual(services);
});

test("an address takes a VLAN, and no service", async () => {
  const { ports } = await carrier();
  const address = `ssh://127.0.0.1:${ports[0]}`;
  const matches = rowsOf(await stats(address, { vlans: [101] })).map(({ labels }) => labels.match);
  expect(matches).toEqual(["vlan-id 101", "vlan-id 101", "group 5"]);
  expect(problemsOf(await refusal(stats(address, { services: ["C1101"] })))).toEqual(["error INVALID_VALUE"]);
});

test("clearing one service leaves its neighbours' counters alone", async () => {
  const { file, heard } = await carrier();
  const shared = await heard(() => stats(file, { services: ["C1101"], clear: true }));
  expect([shared.lines[0]?.join(), problemsOf(shared.result[0])]).toEqual([
    expect.not.stringContaining("clear"),
    ["warning NOT_CLEARED"],
  ]);
  const alone = await heard(() => stats(file, { services: ["C2201"], clear: true }));
  expect(alone.lines[1]).toContain("clear rate-limit counters 1/1");
});

test("counters that someone clears between the reads give no rate and no all-clear", async () => {
  const { file } = await carrier();
  const early = new AbortController();
  const clear = () =>
    stats(file, { devices: ["pe1"], kinds: ["rate-limit"], clear: true }).finally(() => early.abort());
  const onEvent = ({ type }: { type: string }) => type === "measuring" && clear();
  const devices = await stats(file, { services: ["C1103"], interval: 3600, signal: early.signal, onEvent });
  expect([verdictOn(devices[0].readings), rateOf(rowsOf(devices)[0], "offeredBytes")]).toEqual([undefined, undefined]);
});

test("an abort ends the wait and keeps the rates, also for a router that was hung up on meanwhile", async () => {
  const { file, heard, measuring } = await carrier();
  const early = new AbortController();
  const options = { ...measuring(() => early.abort()), interval: 3600, signal: early.signal, concurrency: 1 };
  const { result } = await heard(() => stats(file, options));
  expect(result.map(({ status, readings }) => [status, verdictOn(readings)])).toEqual([
    ["read", true],
    ["read", false],
  ]);
});

test("a bad service does not stop the monitoring, and a bad device stops all but a question", async () => {
  const { text } = await carrier();
  const statusesOf = async (...args: Parameters<typeof stats>) => (await stats(...args)).map(({ status }) => status);
  expect(await statusesOf(saved(text.replace("tariff: open", "tariff: opne")), { kinds: ["tm"] })).toEqual([
    "read",
    "read",
  ]);
  const broken = saved(`${text}    colour: red\n`);
  expect(problemsOf(await refusal(stats(broken, {})))).toEqual(["error UNKNOWN_KEY"]);
  expect(await statusesOf(broken, { services: ["C1101"] })).toEqual(["read"]);
});
