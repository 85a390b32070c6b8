import type fc from "fast-check";
import { boolean, constant, constantFrom, maybe, oneof, record, tuple, uniqueArray } from "./common.js";

const shaper = {
  rate: maybe(constantFrom("1Mbps", "20Mbps", "10Gbps")),
  burst: maybe(constantFrom("2KB", "10KB", "256KB")),
};
const weight = maybe(constantFrom(1, 64));

const queueScheduler = constantFrom("strict", "mixed", "weighted").chain((scheduler) =>
  record({
    ...shaper,
    scheduler: constant(scheduler),
    omitQueues: constantFrom(undefined, undefined, [1], [1, 2]),
    queues: record(
      {
        0: record({ ...shaper, ...(scheduler !== "strict" && { weight }) }),
        3: oneof(record(shaper), constant({ use: "voice" })),
      },
      { requiredKeys: [] },
    ),
  }),
);

const service = oneof({ arbitrary: queueScheduler, weight: 3 }, constant({ use: "gold-service" }));

const otherBranch = tuple(queueScheduler, record({ matched: maybe(boolean()), plainType: maybe(boolean()) })).map(
  ([queues, form]) => ({ ...queues, ...form }),
);

function group(levelsLeft: number, isRoot = false): fc.Arbitrary<object> {
  return constantFrom("strict", "weighted").chain((scheduler) => {
    const share = record(scheduler === "weighted" ? { weight } : {});
    const weighted = (body: fc.Arbitrary<object>) => tuple(body, share).map(([node, own]) => ({ ...node, ...own }));
    const bypass = levelsLeft === 0 ? service : group(0).map((node) => ({ ...node, level: 2 }));
    const child = weighted(levelsLeft === 0 ? service : oneof(service, group(levelsLeft - 1), bypass));
    return record({
      ...shaper,
      scheduler: constant(scheduler),
      children: uniqueArray(tuple(constantFrom("x", "y", "z"), child), {
        selector: ([name]) => name,
        maxLength: 2,
        size: "max",
      }).map(Object.fromEntries),
      ...(isRoot && { other: maybe(weighted(otherBranch)) }),
    });
  });
}

type Node = { children?: Record<string, Node> };

function services(node: Node, path: string[] = []): [string, Node][] {
  if (!node.children) return [[path.join("."), node]];
  return Object.entries(node.children).flatMap(([name, child]) => services(child, [...path, name]));
}

const tree = record({
  root: group(2, true),
  firstVlan: constantFrom(100, 101),
  kind: constantFrom({}, { innerVlan: 7 }, { isid: 5000 }),
  override: record({ ...shaper, vlan: maybe(constant(900)) }),
});

const hqosPolicies = record({
  t1: maybe(tree),
  t2: maybe(tree),
  owners: tuple(...["1/3", "1/4"].map(() => constantFrom(undefined, "t1", "t2"))),
}).map(({ owners, ...trees }) => {
  const specs = Object.entries<(typeof trees)["t1"]>(JSON.parse(JSON.stringify(trees))).flatMap(([name, drawn]) => {
    if (!drawn) return [];
    const { root, firstVlan, kind, override } = drawn;
    const leaves = services(root);
    for (const [index, [, leaf]] of leaves.entries()) Object.assign(leaf, { vlan: firstVlan + index, ...kind });
    const ports = ["1/3", "1/4"].filter((_, index) => owners[index] === name);
    const overrides = ports[0] &&
      leaves[0] && { [ports[0]]: { [leaves[0][0]]: { ...override, ...(override.vlan && kind) } } };
    return [[name, { ...root, ports, overrides }]];
  });
  return Object.fromEntries(specs);
});

const atLevel = (level: unknown, body: fc.Arbitrary<object>) => body.map((spec) => ({ ...spec, level }));

export const hqos = {
  hqosTemplates: record({
    voice: atLevel("queue", record(shaper)),
    "gold-service": atLevel(3, queueScheduler),
    spare: maybe(oneof(atLevel(1, group(1)), atLevel(2, group(0)), atLevel("other", queueScheduler))),
  }),
  hqosPolicies,
};
