import fc from "fast-check";

// Valid policies for the router of fixtures/mlx.cfg. Names and ports come from small pools, so that two random
// policies often hold the same objects with different values.

const { constantFrom, integer, record, tuple, uniqueArray } = fc;
const maybe = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { nil: undefined, freq: 2 });
const upTo = (max: number) => integer({ min: 0, max });

const PORTS = ["1/1", "1/2", "1/8", "2/24"];
const rate = constantFrom("1Mbps", "2.5Mbps", "100Mbps", "814400bps");
const size = constantFrom("64KB", "1MB", "20000B");

function maps(direction: "decode" | "encode", isFixed: boolean) {
  const ofField = (field: "dscp" | "pcp" | "exp") => {
    const value = upTo(field === "dscp" ? 63 : 7);
    const common = { priority: upTo(7), dropPrecedence: maybe(upTo(3)) };
    const entries =
      direction === "decode"
        ? uniqueArray(record({ ...common, match: value.map((match) => [match]) }), {
            selector: ({ match }) => match[0],
            maxLength: 8,
          })
        : uniqueArray(record({ ...common, value }), { selector: ({ priority }) => priority, maxLength: 4 });
    const owner = constantFrom(undefined, "a", "b", "built-in");
    const ports = isFixed && direction === "decode" ? [] : PORTS;
    return record({
      a: maybe(entries),
      b: maybe(entries),
      builtIn: constantFrom("default-map", "all-zero-map", ...(field === "pcp" ? ["6P2D"] : [])),
      global: owner,
      owners: tuple(...ports.map(() => owner)),
      enabled: maybe(fc.boolean()),
    }).map(({ a, b, builtIn, global, owners, enabled }) =>
      Object.entries({ a: a && { entries: a }, b: b && { entries: b }, "built-in": { builtIn } })
        .filter(([, body]) => body)
        .map(([name, body]) => {
          const bound = { global: global === name, ports: ports.filter((_, index) => owners[index] === name) };
          return [`${field}-${name}`, { field, ...body, ...bound, ...(direction === "encode" && { enabled }) }];
        }),
    );
  };
  return tuple(ofField("dscp"), ofField("pcp"), ofField("exp")).map((entries) => Object.fromEntries(entries.flat()));
}

const policyMap = fc.oneof(
  fc.constant({}),
  record({ cir: rate, cbs: size }),
  record({
    cir: rate,
    cbs: size,
    eir: rate,
    ebs: size,
    excess: constantFrom({}, { priority: 1, dscp: "af11" }, { dropPrecedence: 3, dscp: 46 }),
  }),
);

function rateLimits(mapNames: string[], isFixed: boolean) {
  const aclMatches = [{ acl: 10 }, { acl: 20 }, { acl: 30 }];
  const chassisMatches = [
    { priority: "q1" },
    { vlan: 100 },
    { vlan: 200 },
    { vlan: 100, priority: "q3" },
    { acl: 10, priority: "q0" },
  ];
  const place = record({
    port: constantFrom("1/1", "1/1", "1/8"),
    direction: constantFrom("input", "input", "output"),
    match: constantFrom({}, ...aclMatches, ...(isFixed ? [] : chassisMatches)),
  });
  const meter = fc.oneof(record({ rate, burst: size }), ...mapNames.map((name) => fc.constant({ policyMap: name })));
  return uniqueArray(tuple(place, meter), {
    selector: ([where]) => JSON.stringify(where),
    maxLength: 10,
    size: "max",
  }).map((policers) =>
    Object.fromEntries(
      policers.map(([{ match, ...where }, numbers], index) => [`p${index}`, { ...where, ...match, ...numbers }]),
    ),
  );
}

const threshold = record({
  dropPrecedence: upTo(3),
  // These meet the defaults and each other, which is where a router would correct one.
  range: maybe(uniqueArray(constantFrom(64, 192, 256, 320, 832, 1024, 1088, 2048), { minLength: 2, maxLength: 2 })),
  maxDropProbability: maybe(constantFrom(2, 9, 50)),
  maxPacketSize: maybe(constantFrom("1500B", "16KB")),
}).map(({ range, ...rest }) => ({
  ...rest,
  ...(range && { min: `${Math.min(...range)}KB`, max: `${Math.max(...range)}KB` }),
}));

const wredProfiles = uniqueArray(
  record({
    queueType: constantFrom(0, 6),
    enabled: maybe(fc.boolean()),
    averagingWeight: maybe(constantFrom(1, 9, 13)),
    maxQueueSize: maybe(constantFrom("0KB", "512KB", "1MB", "4MB")),
    thresholds: uniqueArray(threshold, { selector: ({ dropPrecedence }) => dropPrecedence, maxLength: 4 }),
  }),
  { selector: ({ queueType }) => queueType, maxLength: 2 },
).map((profiles) => Object.fromEntries(profiles.map((profile) => [`queue-${profile.queueType}`, profile])));

const shaper = {
  rate: maybe(constantFrom("1Mbps", "20Mbps", "10Gbps")),
  burst: maybe(constantFrom("2KB", "10KB", "256KB")),
};
const weight = maybe(constantFrom(1, 64));

const queueScheduler = constantFrom("strict", "mixed", "weighted").chain((scheduler) =>
  record({
    ...shaper,
    scheduler: fc.constant(scheduler),
    queues: record(
      { 0: record({ ...shaper, ...(scheduler !== "strict" && { weight }) }), 3: record(shaper) },
      { requiredKeys: [] },
    ),
  }),
);

function group(levelsLeft: number, isRoot = false): fc.Arbitrary<object> {
  return constantFrom("strict", "weighted").chain((scheduler) => {
    const share = record(scheduler === "weighted" ? { weight } : {});
    const weighted = (body: fc.Arbitrary<object>) => tuple(body, share).map(([node, own]) => ({ ...node, ...own }));
    const child = weighted(levelsLeft === 0 ? queueScheduler : fc.oneof(queueScheduler, group(levelsLeft - 1)));
    return record({
      ...shaper,
      scheduler: fc.constant(scheduler),
      children: uniqueArray(tuple(constantFrom("x", "y", "z"), child), {
        selector: ([name]) => name,
        maxLength: 2,
        size: "max",
      }).map(Object.fromEntries),
      ...(isRoot && { other: maybe(weighted(queueScheduler)) }),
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
  override: record({ ...shaper, vlan: maybe(fc.constant(900)) }),
});

const hqosPolicies = record({
  t1: maybe(tree),
  t2: maybe(tree),
  owners: tuple(...["1/3", "1/4"].map(() => constantFrom(undefined, "t1", "t2"))),
}).map(({ owners, ...trees }) => {
  const specs = Object.entries(structuredClone(trees)).flatMap(([name, drawn]) => {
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

export function anyProfile(isFixed: boolean) {
  return record({ gold: policyMap, silver: policyMap }, { requiredKeys: [] })
    .chain((policyMaps) =>
      record({
        decodeMaps: maps("decode", isFixed),
        policyMaps: fc.constant(policyMaps),
        rateLimits: rateLimits(Object.keys(policyMaps), isFixed),
        ...(!isFixed && { encodePolicies: maps("encode", false), wredProfiles, hqosPolicies }),
      }),
    )
    .map((profile) => JSON.parse(JSON.stringify(profile)));
}
