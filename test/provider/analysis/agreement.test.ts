import fc from "fast-check";
import { expect, test } from "vitest";
import type { EgressNode } from "../../../provider/analysis/egress/model.js";
import { sharesOf } from "../../../provider/analysis/egress/shares.js";
import { egressTree, routeOf } from "../../../provider/analysis/egress/tree.js";
import { simulate } from "../../../provider/analysis/load/index.js";
import { runPackets } from "../../../provider/analysis/packets/index.js";
import { OUT, plainPorts, policedPorts, type Scenario, SPEED_BPS, trees } from "./agreement-arbitraries.js";
import { mlx, offersOn } from "./load-support.js";

const seed = Number(process.env.SEED ?? 1);
const runs = (usual: number) => ({ seed, numRuns: Number(process.env.RUNS ?? usual) });

function setUp({ blocks, flows }: Scenario) {
  const router = mlx(...blocks);
  const offers = offersOn(router, OUT, flows);
  const tree = egressTree(router, OUT);
  const routes = offers.map(({ packet }) => routeOf(tree, packet, packet.priority!));
  const through = (node: EgressNode, rates: number[]) =>
    rates.reduce((sum, bps, flow) => sum + (routes[flow]!.includes(node) ? bps : 0), 0);
  return { router, offers, tree, routes, through };
}

type Setting = ReturnType<typeof setUp>;

const ratesOf = ({ flows }: { flows: { deliveredBps: number }[] }) => flows.map(({ deliveredBps }) => deliveredBps);

/** No shaper is exceeded, and a flow waits only behind a shaper or a line that is full. `slack` is a part of each rate. */
function expectLaws({ offers, tree, routes, through }: Setting, rates: number[], slack: number) {
  const limitOf = (node: EgressNode) =>
    Math.min(node.shaper?.rateBps ?? Infinity, node === tree.root ? SPEED_BPS : Infinity);
  routes.forEach((route, flow) => {
    const fullest = Math.max(...route.map((node) => through(node, rates) / limitOf(node)));
    expect(fullest).toBeLessThanOrEqual(1 + slack);
    expect(rates[flow]).toBeLessThanOrEqual(offers[flow]!.rateBps);
    if (rates[flow]! < offers[flow]!.rateBps * (1 - slack)) expect(fullest).toBeGreaterThanOrEqual(1 - slack);
  });
}

function expectAgreement({ router, offers }: Setting) {
  const steady = ratesOf(simulate(router, offers));
  const measured = ratesOf(runPackets(router, offers, { seed }));
  steady.forEach((bps, flow) => expect(Math.abs(bps - measured[flow]!)).toBeLessThanOrEqual(0.02 * SPEED_BPS));
  return measured;
}

test("the rate model exceeds no shaper and leaves no bandwidth idle", () => {
  const property = fc.property(fc.oneof(plainPorts, trees), (scenario) => {
    const setting = setUp(scenario);
    expectLaws(setting, ratesOf(simulate(setting.router, setting.offers)), 1e-9);
  });
  fc.assert(property, runs(300));
});

test("a queue gets its guarantee if it asks for it, and never more than its peak", () => {
  const property = fc.property(fc.oneof(plainPorts, trees), (scenario) => {
    const { router, offers, tree, routes, through } = setUp(scenario);
    const [shares, rates] = [sharesOf(tree), ratesOf(simulate(router, offers))];
    for (const queue of routes.map((route) => route.at(-1)!)) {
      const { guaranteedBps, peakBps } = shares.get(queue)!;
      const offeredBps = through(
        queue,
        offers.map(({ rateBps }) => rateBps),
      );
      expect(through(queue, rates)).toBeGreaterThanOrEqual(Math.min(guaranteedBps, offeredBps) - 1);
      expect(through(queue, rates)).toBeLessThanOrEqual(peakBps + 1);
    }
  });
  fc.assert(property, runs(200));
});

test.each([
  ["plain ports", plainPorts],
  ["HQoS trees", trees],
])("on %s, packets agree with the rate model within 2 percent of the port, and keep the same laws", (_, scenarios) => {
  const property = fc.property(scenarios, (scenario) => {
    const setting = setUp(scenario);
    expectLaws(setting, expectAgreement(setting), 0.02);
  });
  fc.assert(property, runs(30));
});

test("they agree with policers, re-marking and WRED too", () => {
  fc.assert(
    fc.property(policedPorts, (scenario) => void expectAgreement(setUp(scenario))),
    runs(30),
  );
});
