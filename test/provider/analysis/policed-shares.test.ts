import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { internal, simulate } from "../../../provider/engine.js";
import { nodesOf } from "../../../schema/values/collections.js";
import { scratch } from "../../support/scratch.js";

const summarise = await internal.summarise();

async function businessWith(...policers: object[]) {
  const policy = parse(readFileSync("examples/traffic/business.yaml", "utf8"));
  policy.devices.pe1.rateLimits = Object.fromEntries(
    policers.map((each, at) => [`p${at}`, { port: "1/1", direction: "output", burst: "1MB", ...each }]),
  );
  const file = join(scratch({ "p.yaml": stringify(policy) }), "p.yaml");
  const [tree] = (await summarise(file, {}))[0]!.trees;
  return { file, tree: tree!, nodes: Object.fromEntries(nodesOf(tree!.root).map((node) => [node.path, node])) };
}

test("a VLAN's output policer limits its service, and is named once", async () => {
  const { nodes } = await businessWith({ vlan: 100, rate: "20Mbps" });
  expect(nodes["east.acme"]).toMatchObject({ guaranteedBps: expect.closeTo(20e6), peakBps: 20e6 });
  expect(nodes["east"]!.peakBps).toBe(820e6);
  const named = Object.values(nodes).filter(({ policer }) => policer);
  expect(named).toMatchObject([{ path: "east.acme", policer: { name: "p0", match: "VLAN 100", rateBps: 20e6 } }]);
});

test("a policer that is no limit is not named, and one that cannot count is told", async () => {
  const { nodes, tree } = await businessWith(
    { vlan: 100, rate: "900Mbps" },
    { vlan: 100, rate: "1Mbps", direction: "input" },
    { vlan: 555, rate: "1Mbps" },
  );
  expect(nodes["east.acme"]).toMatchObject({ peakBps: 800e6, policer: undefined });
  expect(tree.uncounted).toBe(1);
});

test.each([
  ["a VLAN", [{ vlan: 100, rate: "20Mbps" }]],
  ["a VLAN that two services share", [{ vlan: 300, rate: "300Mbps" }]],
  ["the port", [{ rate: "1Gbps" }]],
  ["one priority", [{ priority: "q3", rate: "40Mbps" }]],
  ["a VLAN and its port", [{ vlan: 200, rate: "100Mbps" }, { rate: "600Mbps" }]],
])("with a policer on %s, the services' queues are guaranteed what simulate delivers", async (_, policers) => {
  const { file, nodes } = await businessWith(...policers);
  const queues = Object.values(nodes).flatMap(({ role, match, children }) =>
    role === "service" || role === "other" ? children.map((queue) => ({ queue, match: match ?? { vlan: 4000 } })) : [],
  );
  const flows = queues.map(({ queue, match }) => ({ out: "1/1", ...match, pcp: queue.priorities![0], rate: "10Gbps" }));
  const delivered = (await simulate(file, flows)).flows.map(({ deliveredBps }) => deliveredBps / 1e6);
  expect(queues.map(({ queue }) => queue.guaranteedBps / 1e6)).toEqual(
    delivered.map((mbps) => expect.closeTo(mbps, 1)),
  );
});

test("a multicast shaper is on every port that it shapes", async () => {
  const { ports } = (await summarise("test/fixtures/whole-guide.yaml", {}))[0]!;
  const shaped = ports.filter(({ settings }) => settings.some(({ line }) => line.includes("multicast shaper")));
  expect(shaped.flatMap((group) => group.lag?.ports ?? group.ports)).toEqual(["1/5", "1/6", "1/7", "1/8"]);
});
