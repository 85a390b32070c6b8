// Expectations take short cuts: one route in place of the tree, indexes of services and policers, and shared classes.
// Each is compared here with the plain way, which offers traffic to every queue of the port.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Bandwidth } from "../../../provider/analysis/expectations/bandwidth.js";
import { simulate } from "../../../provider/analysis/load/index.js";
import { offerOf, type Packet } from "../../../provider/analysis/packet.js";
import { Classifier } from "../../../provider/analysis/trace/classifier.js";
import { classify } from "../../../provider/analysis/trace/ingress.js";
import { review } from "../../../provider/review/review.js";
import { declarationsOf } from "../../support/policy.js";
import { ALL, block, mlx, port } from "./load-support.js";

const runs = (usual: number) => ({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? usual) });

const PORTS = { in: "1/1", out: "1/2" };
const LINE_BPS = 10e9;
/** Traffic that has no service, with and without the outer tag of the dual-tagged customers. */
const STRANGERS = [{ vlan: 999 }, { vlan: 50, innerVlan: 1 }];
/** In the VLAN group, without an HQoS service. */
const GROUPED_STRANGER = 4000;

const rate = fc.constantFrom("5Mbps", "20Mbps", "100Mbps", "700Mbps", "3Gbps");
const sometimes = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { nil: undefined, freq: 2 });
const few = <Value>(value: fc.Arbitrary<Value>) => fc.array(value, { minLength: 1, maxLength: 3 });
const weight = fc.integer({ min: 1, max: 9 });

const anyService = fc.record({
  weight,
  rate: sometimes(rate),
  voice: sometimes(rate),
  kind: fc.constantFrom("own VLAN", "own VLAN", "inner VLAN", "no match"),
  policer: sometimes(fc.record({ direction: fc.constantFrom("input", "output"), rate, isGrouped: fc.boolean() })),
});
const anyGroup = fc.record({ weight, rate: sometimes(rate), isStrict: fc.boolean(), services: few(anyService) });
const anyPort = fc.record({ groups: few(anyGroup), portPolicer: sometimes(sometimes(rate)) });
type Drawn = typeof anyPort extends fc.Arbitrary<infer Value> ? Value : never;

function routerWith(profile: object) {
  const blank = mlx();
  const { desired, diagnostics } = review(blank, { declarations: declarationsOf(JSON.parse(JSON.stringify(profile))) });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return { ...blank, qos: desired };
}

/** The same tree with its policers and without them, and what its services match. */
function build({ groups, portPolicer }: Drawn) {
  const customers: Packet[] = [];
  const rateLimits: Record<string, object> = {};
  const grouped = new Set([GROUPED_STRANGER]);
  const police = (direction: string, match: object, rate: string) => {
    const port = direction === "input" ? PORTS.in : PORTS.out;
    rateLimits[direction + JSON.stringify(match)] = { port, direction, ...match, rate, burst: "64KB" };
  };
  const children = groups.map(({ services, isStrict, ...group }, at) => {
    const leaves = services.map(({ kind, voice, policer, weight, rate }, index) => {
      const number = 100 + customers.length;
      const match =
        kind === "no match" ? undefined : kind === "own VLAN" ? { vlan: number } : { vlan: 50, innerVlan: number };
      if (match) customers.push(match);
      if (match && policer?.isGrouped) grouped.add(match.vlan);
      if (match && policer?.isGrouped) police("input", { vlanGroup: 1 }, policer.rate);
      else if (match && policer) police(policer.direction, { vlan: match.vlan }, policer.rate);
      const queues = { 3: { rate: voice } };
      return [`s${index}`, { ...match, rate, weight: isStrict ? undefined : weight, queues }];
    });
    return [`g${at}`, { ...group, children: Object.fromEntries(leaves) }];
  });
  if (portPolicer) police("output", {}, portPolicer);
  const hqosPolicies = { tree: { ports: [PORTS.out], children: Object.fromEntries(children) } };
  const vlanGroups = { group: { group: 1, vlans: [...grouped] } };
  return {
    policed: routerWith({ hqosPolicies, vlanGroups, rateLimits }),
    plain: routerWith({ hqosPolicies }),
    customers,
  };
}

/** A flow for each priority, as IP and as other frames. */
const flood = (match: Packet, bps: number) =>
  ALL.flatMap((priority) => [{ dscp: priority * 8 }, { pcp: priority }]).map((mark) =>
    offerOf({ ...PORTS, ...match, ...mark }, bps),
  );

const totalOf = (flows: readonly { deliveredBps: number }[]) => flows.reduce((sum, flow) => sum + flow.deliveredBps, 0);

test("each customer's peak and guarantee are those of a simulation of the whole port", () => {
  const property = fc.property(anyPort, (drawn) => {
    const { policed, plain, customers } = build(drawn);
    const bandwidth = new Bandwidth(policed);
    const everyone = [...customers, ...STRANGERS, { vlan: GROUPED_STRANGER }];
    const run = (router: typeof plain, bpsOf: (match: Packet) => number) => {
      const { flows } = simulate(
        router,
        everyone.flatMap((match) => flood(match, bpsOf(match))),
      );
      return everyone.map((_, at) => flows.slice(at * 16, (at + 1) * 16));
    };
    const saturated = run(plain, () => LINE_BPS);
    // So little that no queue starves, and every flow reaches its policers.
    const policersOf = run(policed, () => 1).map((flows) =>
      flows.flatMap(({ policers }) => policers.map(({ key }) => key)),
    );

    for (const [at, match] of customers.entries()) {
      const peak = totalOf(run(policed, (other) => (other === match ? LINE_BPS : 0))[at]);
      const isShared = policersOf.some(
        (keys, other) => other !== at && keys.some((key) => policersOf[at].includes(key)),
      );
      const guarantee = isShared ? 0 : Math.min(peak, totalOf(saturated[at]));
      expect(bandwidth.peak({ ...PORTS, ...match }, {}).bps).toBeCloseTo(peak, 0);
      expect(bandwidth.guarantee({ ...PORTS, ...match }, {}).bps).toBeCloseTo(guarantee, 0);
    }
  });
  fc.assert(property, runs(40));
});

test("flows get the same rates alone as beside idle flows in every other queue", () => {
  const anyFlow = fc.record({ customer: fc.nat(), pcp: fc.nat(7), bps: fc.constantFrom(1e6, 4e7, 9e8, 8e9) });
  const property = fc.property(anyPort, few(anyFlow), (drawn, flows) => {
    const { policed, customers } = build(drawn);
    const everyone = [...customers, ...STRANGERS, { vlan: GROUPED_STRANGER }];
    const offers = flows.map(({ customer, pcp, bps }) =>
      offerOf({ ...PORTS, ...everyone[customer % everyone.length], pcp }, bps),
    );
    const whole = simulate(policed, [...offers, ...everyone.flatMap((match) => flood(match, 0))]);
    expect(simulate(policed, offers).flows).toEqual(whole.flows.slice(0, offers.length));
  });
  fc.assert(property, runs(40));
});

test("packets share a classification only where the router cannot tell them apart", () => {
  const router = mlx(
    block("vlan 101", "priority 3"),
    block("vlan 102", "priority 3", "priority force"),
    "access-list 410 permit any any 103 etype any priority 6",
    "access-list 411 permit any any 104 etype any priority 5",
    "access-list 150 permit udp any any priority 4",
    port("1/1", "rate-limit input access-group 410 8144 8000"),
    port("1/2", "mac access-group 411 in"),
    port("1/3", "rate-limit input access-group 150 8144 8000", "priority 1"),
  );
  const anyPacket = fc.record(
    {
      in: fc.constantFrom("1/1", "1/2", "1/3", "1/4"),
      vlan: fc.integer({ min: 100, max: 105 }),
      innerVlan: fc.constant(7),
      pcp: fc.constantFrom(0, 7),
      protocol: fc.constantFrom("udp", "tcp"),
    },
    { requiredKeys: [] },
  );
  const property = fc.property(anyPacket, (packet) => {
    const { steps, ...outcome } = classify(router, packet);
    expect(steps).not.toEqual([]);
    expect(Classifier.of(router).classify(packet)).toMatchObject(outcome);
  });
  fc.assert(property, runs(600));
});
