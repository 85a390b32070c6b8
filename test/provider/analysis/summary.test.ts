import { expect, test } from "vitest";
import { summariseDevice } from "../../../provider/analysis/summary/device.js";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { cerConfig } from "../../cli/report/policies.js";

const summaryOf = (config: string) => summariseDevice(parseRunningConfig(config, { file: "r.cfg" }));
const mlx = (...lines: string[]) =>
  summaryOf(["ver V5.6.0bT163", "module 1 ni-mlx-8-port-10g-m", ...lines, "end"].join("\n"));
const port = (name: string, ...lines: string[]) => [`interface ethernet ${name}`, ...lines].join("\n ");
const vlanPolicers = (...vlans: number[]) => vlans.map((vlan) => `rate-limit input vlan-id ${vlan} 8144000 80000`);

test("ports that are alike are listed once, and those that differ apart", () => {
  const shaped = (name: string, bps: number) => port(name, `qos shaper ${bps}`);
  const { ports, trees } = mlx(shaped("1/3", 2e9), shaped("1/2", 3e9), shaped("1/1", 2e9), port("1/4", "enable"));
  for (const groups of [ports, trees]) expect(groups.map((group) => group.ports)).toEqual([["1/1", "1/3"], ["1/2"]]);
});

test.each([
  [990, []],
  [3960, ["qos-policy", " no rate-limit internal-priority-based"]],
])("a module shows its fullest port against %i VLAN policers", (max, mode) => {
  const { capacity } = mlx(...mode, port("1/1", ...vlanPolicers(10)), port("1/2", ...vlanPolicers(10, 20, 30)));
  expect(capacity).toMatchObject([
    {
      slot: 1,
      ports: 8,
      portsWithQos: 2,
      usages: [
        { what: "VLAN policers, input", fullest: "1/2", used: 3, limit: { max } },
        { what: "Policers in all", used: 4 },
      ],
    },
  ]);
});

test("a policer shows its policy map and its VLAN group, which are then not listed again", () => {
  const { policers, settings } = mlx(
    "policy-map gold\n cir 8144000 cbs 20000 eir 814400 ebs 10000 excess-dp 2",
    "policy-map spare\n cir 8144000 cbs 20000",
    "rl-vlan-group 10\n vlan 3 to 5",
    port("1/1", "rate-limit input group 10 policy-map gold"),
  );
  expect(policers[0]!.policers).toMatchObject([
    {
      match: "VLAN group 10 (3-5)",
      committed: { rateBps: 8_144_000, burstBytes: 20_000 },
      excess: { rateBps: 814_400, burstBytes: 10_000 },
      actions: ["sets drop precedence 2"],
    },
  ]);
  expect(settings).toEqual(["policy-map spare", " cir 8144000 cbs 20000"]);
});

test("the router's own maps have the guide's values, and a default that is replaced everywhere is left out", () => {
  const { maps } = mlx("qos pcp encode-policy 5P3D");
  const tablesOf = (kind: string) => maps.filter(({ field, direction }) => `${field} ${direction}` === kind);
  expect(tablesOf("pcp encode").map(({ name }) => name)).toEqual(["5P3D"]);
  expect(tablesOf("pcp encode")[0]!.rows!.map((row) => row[0]![0]!.value)).toEqual([1, 1, 3, 3, 5, 5, 6, 7]);
  expect(tablesOf("dscp decode")[0]!.rows![5]![3]!.map(({ value }) => value)).toEqual([46, 47]);
});

test("queue types with the same curves share a chart, and a size without WRED is still listed", () => {
  const enabled = [0, 6, 7].map((type) => `qos queue-type ${type} wred enable`);
  const { wred, settings, unverified } = mlx(...enabled, "qos queue-type 2 max-queue-size 4096");
  expect(wred[0]).toMatchObject({ queueTypes: [0], curves: { 0: { minBytes: 320 * 1024, maxProbability: 0.02 } } });
  expect(wred.slice(1).map(({ queueTypes }) => queueTypes)).toEqual([[6, 7]]);
  expect(unverified).toContainEqual(expect.stringContaining("default curve"));
  expect(settings).toEqual(["qos queue-type 2 max-queue-size 4096"]);
});

test("an assumption that several ports share is stated once", () => {
  const { assumptions } = mlx(...["5/1", "5/2", "5/10"].map((name) => port(name, "qos shaper 2000000000")));
  expect(assumptions).toEqual([expect.stringContaining("5/1-5/2, 5/10")]);
});

test("a CER has one pool of policers, ignores encode maps, and owns up to what is unknown", () => {
  const { capacity, maps, ports, unread, assumptions } = summaryOf(cerConfig);
  expect(capacity).toMatchObject([{ portsWithQos: 3, usages: [{ used: 0 }, { used: 1, limit: { max: 2048 } }] }]);
  expect(maps.find(({ name }) => name === "flat")).toMatchObject({ isIgnored: true });
  expect(maps.find(({ name }) => name === "missing")).toMatchObject({ isGlobal: true, rows: undefined });
  expect(ports).toMatchObject([
    {
      policers: [{ actions: ["shuts the port down"] }],
      settings: [{ line: "priority 5" }, { line: "priority force" }],
    },
    { lag: { name: "to core" }, egress: { scheme: "WRR0", shapedQueues: 1 } },
  ]);
  expect(unread).toEqual(["qos frobnicate 3"]);
  expect(assumptions).toContainEqual(expect.stringContaining("--weights"));
});
