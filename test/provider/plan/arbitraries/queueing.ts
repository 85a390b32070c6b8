import {
  boolean,
  constant,
  constantFrom,
  maybe,
  oneof,
  rate,
  record,
  size,
  someOf,
  spread,
  subarray,
  uniqueArray,
  upTo,
} from "./common.js";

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
    enabled: maybe(boolean()),
    averagingWeight: maybe(constantFrom(1, 9, 13)),
    maxQueueSize: maybe(constantFrom("0KB", "512KB", "1MB", "4MB")),
    thresholds: uniqueArray(threshold, { selector: ({ dropPrecedence }) => dropPrecedence, maxLength: 4 }),
  }),
  { selector: ({ queueType }) => queueType, maxLength: 2 },
).map((profiles) => Object.fromEntries(profiles.map((profile) => [`queue-${profile.queueType}`, profile])));

const weights = (count: number) =>
  record(Object.fromEntries(Array.from({ length: count }, (_, queue) => [queue, constantFrom(1, 10, 128)])));

const shapedRate = constantFrom("9999999bps", "10Mbps", "55Mbps", "700Mbps", "1Gbps");
const portShapers = spread(someOf({ rate: shapedRate, priorities: someOf({ 0: shapedRate, 7: shapedRate }) }));

export function queueing(isFixed: boolean) {
  const strict = constant({ scheduler: "strict" });
  if (isFixed) {
    const portSchedulers = spread(oneof(strict, record({ profile: constantFrom("WRR0", "WRR2", "mixed3") })));
    return { portShapers, portSchedulers, cpuPort: maybe(record({ rate: maybe(constantFrom("1kbps", "1Gbps")) })) };
  }
  const weighted = (scheduler: string, count: number) =>
    record({ scheduler: constant(scheduler), weights: weights(count) });
  const pools = { gold: constantFrom(50, 100), bronze: constantFrom(50, 95), goldPriorities: subarray([0, 6, 7]) };
  return {
    wredProfiles,
    portShapers,
    portSchedulers: spread(oneof(strict, weighted("weighted", 8), weighted("mixed", 5))),
    egressWeights: spread(record({ unicast: constantFrom(1, 255), multicast: constantFrom(1, 3) })),
    bufferPools: maybe(someOf(pools)),
    tmQueues: maybe(record({ count: constantFrom(4, 8) })),
    statistics: maybe(someOf({ priorities: boolean(), snmp: boolean(), voq: boolean() })),
  };
}

const streamMap = record({
  cir: maybe(constantFrom("4Mbps", "12Mbps")),
  cbs: maybe(size),
  priority: maybe(upTo(7)),
  queueType: maybe(upTo(3)),
  bindings: subarray<object>([
    { vlan: 100, acl: 10 },
    { vlan: 200, ipv6Acl: "web6" },
    { vpls: "initech", vplsId: 30, acl: "web" },
    { vrf: "red", acl: 20 },
    { ipv6Acl: "web6" },
  ]),
});

export function multicast(isFixed: boolean) {
  const kbps = rate.filter((text) => text.endsWith("Mbps"));
  const shaper = someOf({ guaranteed: kbps, bestEffort: kbps, flowControl: boolean() });
  const operands = constantFrom([2], [4], ["on", 1]);
  return {
    // Each group of ports is on a traffic manager of its own.
    multicastShapers: spread(shaper, [["1/2", "1/3"], ["lag to core"], ["2/4"]]),
    multicastPolicyMaps: record({ hd: streamMap, sd: streamMap }, { requiredKeys: [] }),
    ...(isFixed
      ? {
          multicastTuning: maybe(
            record({ commands: someOf({ "mcast-unicast-desc-ratio": operands, other: operands }) }),
          ),
        }
      : { multicastBuffers: spread(record({ guaranteed: constantFrom(10, 100), bestEffort: constantFrom(0, 30) })) }),
  };
}
