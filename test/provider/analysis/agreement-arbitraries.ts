import fc from "fast-check";
import type { FlowSpec } from "../../../schema/resources/traffic.js";
import { block, feed, port, scheduler } from "./load-support.js";

export const OUT = "1/2";
export const SPEED_BPS = 10e9;

export interface Scenario {
  blocks: string[];
  flows: FlowSpec[];
}

const between = (min: number, max: number) => fc.integer({ min, max });
const maybe = <Value>(arbitrary: fc.Arbitrary<Value>) => fc.oneof(fc.constant(undefined), arbitrary);
const several = <Value>(arbitrary: fc.Arbitrary<Value>, minLength: number, maxLength = minLength) =>
  fc.array(arbitrary, { minLength, maxLength, size: "max" });
const anyMbps = between(3, 80).map((hundreds) => hundreds * 100);
const anyType = fc.constantFrom("strict", "weighted", "mixed");

const flowsIn = (vlans: number) =>
  several(
    fc.record({
      in: fc.constant("1/1"),
      vlan: between(1, vlans),
      priority: between(0, 7),
      dropPrecedence: between(0, 3),
      rate: anyMbps.map((mbps) => `${mbps}Mbps`),
      packetSize: between(5, 15).map((hundreds) => `${hundreds * 100}B`),
    }),
    2,
    8,
  );

export const plainPorts: fc.Arbitrary<Scenario> = fc
  .record({
    type: anyType,
    weights: several(between(1, 128), 8),
    shapers: several(maybe(anyMbps), 9),
    hasFourQueues: fc.boolean(),
    flows: flowsIn(3),
  })
  .map(({ type, weights, shapers: [whole, ...byPriority], hasFourQueues, flows }) => ({
    flows,
    blocks: [
      `system-init max-tm-queues ${hasFourQueues ? 4 : 8}`,
      port(
        OUT,
        ["qos scheduler", type, ...weights.slice(0, { strict: 0, mixed: 5, weighted: 8 }[type])].join(" "),
        whole !== undefined && `qos shaper ${whole * 1e6}`,
        ...byPriority.map((mbps, priority) => mbps !== undefined && `qos shaper priority ${priority} ${mbps * 1e6}`),
      ),
    ],
  }));

interface Node {
  type: string;
  weight: number;
  mbps: number | undefined;
  /** 4 for a queue. */
  level: number;
  children: Node[];
}

function nodesAt(level: number): fc.Arbitrary<Node> {
  const deeper = () => fc.oneof(...[1, 2, 3].filter((next) => next > level).map(nodesAt));
  return fc.record({
    type: level === 3 ? anyType : fc.constantFrom("strict", "weighted"),
    weight: between(1, 64),
    mbps: maybe(anyMbps),
    level: fc.constant(level),
    children: level < 3 ? several(deeper(), 1, 3) : level === 3 ? several(nodesAt(4), 4) : fc.constant([]),
  });
}

function policiesOf({ type, mbps, level, children }: Node, name: string): string[] {
  const shaper = mbps !== undefined && `shaper-rate ${mbps * 1000}`;
  if (level === 4) return [block(`hqos queue-policy ${name}`, shaper)];
  const flows = children.map(({ weight }, input) => feed(`n${input}`, input, `${name}${input}`, weight));
  const below = children.flatMap((child, input) => policiesOf(child, `${name}${input}`));
  return [scheduler(name, level, shaper, `scheduler-type ${type}`, ...flows), ...below];
}

const servicesOf = ({ level, children }: Node, path: string[] = []): string[] =>
  level === 3 ? [path.join(".")] : children.flatMap((child, input) => servicesOf(child, [...path, `n${input}`]));

/** One VLAN more than there are services, for other traffic. */
export const trees: fc.Arbitrary<Scenario> = nodesAt(0).chain((root) => {
  const maps = servicesOf(root).map((path, index) => `hqos-map ${path} match vlan ${index + 1}`);
  const blocks = [...policiesOf(root, "t"), port(OUT, "hqos service-policy output t", ...maps)];
  return flowsIn(maps.length + 1).map((flows) => ({ blocks, flows }));
});

const meters = fc
  .tuple(anyMbps, anyMbps, between(0, 7), between(0, 3))
  .map(
    ([cir, eir, priority, dp]) =>
      `cir ${cir * 5e5} cbs 200000 eir ${eir * 5e5} ebs 200000 excess-priority ${priority} excess-dp ${dp}`,
  );

const wredLines = (maxima: number[], queueType: number) =>
  ["enable", ...maxima.map((steps, dp) => `drop-precedence ${dp} max-avg-queue-size ${steps * 256}`)]
    .map((line) => `qos queue-type ${queueType} wred ${line}`)
    .join("\n");

/** Either kind of port, with policers on both sides, and WRED. */
export const policedPorts: fc.Arbitrary<Scenario> = fc
  .tuple(fc.oneof(plainPorts, trees), several(meters, 3), fc.boolean(), several(several(between(2, 4), 4), 0, 4))
  .map(([{ blocks, flows }, maps, isPolicedOut, wred]) => ({
    flows,
    blocks: [
      ...maps.map((line, index) => block(`policy-map m${index}`, line)),
      ...wred.map(wredLines),
      port("1/1", "rate-limit input vlan-id 1 policy-map m0", "rate-limit input vlan-id 2 policy-map m1"),
      ...blocks.map((lines) =>
        isPolicedOut && lines.startsWith("interface") ? block(lines, "rate-limit output policy-map m2") : lines,
      ),
    ],
  }));
