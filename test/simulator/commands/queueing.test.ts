import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SimulatedRouter } from "../../../simulator/router.js";
import { configuring } from "../operator.js";

const PORT = "interface ethernet 1/1";

test.each([
  ["mlx", "weighted 8 7 6 5 4 3 2 1", "mixed 5 4 3 2 1"],
  ["cer", "WRR0", "mixed0"],
] as const)("a port of an %s has one scheduler, and strict is hidden", async (platform, first, second) => {
  const operator = await configuring({ platform });
  await operator.run(PORT, `qos scheduler ${first}`, `qos scheduler ${second}`);
  expect(await operator.lines("qos")).toEqual([` qos scheduler ${second}`]);
  await operator.refused(`no qos scheduler ${first}`, "not configured");
  await operator.run("qos scheduler strict", "no qos scheduler strict");
  expect(await operator.lines("qos|interface")).toEqual([]);
});

describe("shapers", () => {
  test.each([
    ["mlx", 1, 8333],
    ["mlx", 9_999_999, 10_000_000],
    ["mlx", 10_000_001, 10_020_833],
    ["mlx", 100_000_001, 100_208_333],
    ["mlx", 2_000_000_000, 2_002_083_173],
    ["mlx", 9_999_999_999, 10_000_000_000],
    ["ces", 1_000_001, 1_001_000],
  ] as const)("an %s rounds %i up to %i, and either removes it", async (platform, typed, stored) => {
    const operator = await configuring({ platform });
    expect(await operator.run(PORT, `qos shaper ${typed}`)).toEqual([
      `Shaper rate is adjusted to ${stored} bits per second`,
    ]);
    await operator.run(`qos shaper priority 2 ${typed}`);
    expect(await operator.lines("qos")).toEqual([` qos shaper ${stored}`, ` qos shaper priority 2 ${stored}`]);
    await operator.run(`no qos shaper ${typed}`, `no qos shaper priority 2 ${stored}`);
    expect(await operator.lines("qos")).toEqual([]);
  });

  test("a printed rate is not rounded again", () => {
    const nearEdges = fc.tuple(fc.constantFrom(1e7, 1e8, 1e9, 1e10), fc.nat(9999)).map(([edge, gap]) => edge - gap);
    fc.assert(
      fc.property(fc.oneof(nearEdges, fc.integer({ min: 1, max: 1e10 })), (bps) => {
        const printed = new SimulatedRouter({ config: `${PORT}\n qos shaper ${bps}` }).runningConfig();
        expect(Number(/shaper (\d+)/.exec(printed)?.[1])).toBeGreaterThanOrEqual(bps);
        expect(new SimulatedRouter({ config: printed }).runningConfig()).toBe(printed);
      }),
    );
  });

  test("a new rate replaces that of the same priority only", async () => {
    const operator = await configuring();
    await operator.run(PORT, "qos shaper priority 1 8333", "qos shaper priority 0 8333", "qos shaper priority 1 16666");
    expect(await operator.lines("qos")).toEqual([" qos shaper priority 0 8333", " qos shaper priority 1 16666"]);
    await operator.refused("no qos shaper priority 1 8333", "not configured");
  });
});

test("the default buffer pools are hidden", async () => {
  const operator = await configuring();
  await operator.run("qos buffer-pool bronze 50", "qos queue-type 7 buffer-pool bronze", "qos buffer-pool gold 100");
  await operator.run("qos buffer-pool bronze 95", "qos queue-type 7 buffer-pool gold");
  await operator.run("qos queue-type 0 buffer-pool bronze");
  expect(await operator.lines("qos")).toEqual([]);
});

test("four queues need a reload, and draw warnings for the upper priorities", async () => {
  const operator = await configuring();
  expect(await operator.send("system-init max-tm-queues 4")).toMatch(/^Reload required/);
  expect(await operator.run(PORT, "qos shaper priority 3 8333", "qos scheduler weighted 7 6 5 4 3 2 1 1")).toEqual([
    'Current max TM queues is 4 - weights "7", "6", "5", "4" for priority 7-4 will not have any effect.',
  ]);
  expect(await operator.send("qos scheduler mixed 9 4 3 2 1")).toMatch('weight "9" for priority 4');
  expect(await operator.send("qos shaper priority 4 8333")).toMatch(/^Warning.*priority 4/);
  expect(await operator.send("system-init max-tm-queues 8")).toMatch(/^Reload required/);
  expect(await operator.run(PORT, "qos shaper priority 5 8333")).toEqual([]);
  expect(await operator.lines("system-init")).toEqual([]);
});

describe("CES and CER", () => {
  test("the CPU port prints even when empty, and its no form removes all of it", async () => {
    const operator = await configuring({ platform: "ces" });
    await operator.run("cpu-port", "scheduler strict", "no scheduler strict");
    expect(operator.prompt).toMatch("(config-cpu-port)#");
    expect(await operator.lines("cpu-port|shaper|scheduler")).toEqual(["cpu-port"]);
    await operator.run("shaper 5", "no shaper 5", "shaper 1", "shaper 1000000");
    expect(await operator.lines("cpu-port|shaper|scheduler")).toEqual(["cpu-port", " shaper 1000000"]);
    await operator.run("no cpu-port", "cpu-port");
    expect(await operator.lines("cpu-port|shaper|scheduler")).toEqual(["cpu-port"]);
  });

  test("extended-qos-mode needs a reload either way", async () => {
    const operator = await configuring({ platform: "cer" });
    for (const no of ["", "no "]) expect(await operator.send(`${no}extended-qos-mode`)).toMatch(/^Reload required/);
  });

  test("qos-multicast has one line a keyword", async () => {
    const operator = await configuring({ platform: "cer" });
    await operator.run("qos-multicast b 1", "qos-multicast a x 2", "qos-multicast b 3");
    expect(await operator.lines("qos")).toEqual(["qos-multicast a x 2", "qos-multicast b 3"]);
    await operator.refused("no qos-multicast b 1", "not configured");
    await operator.refused("qos-multicast b", "Incomplete");
  });

  test("loaded lines that they may well have stay text", () => {
    const config = "statistics\n tm-voq-collection\n!\nenable-qos-statistics\n!\nqos-policy\n!\n";
    expect(new SimulatedRouter({ platform: "cer", config }).runningConfig()).toContain(config);
  });
});
