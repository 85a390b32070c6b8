import { describe, expect, test } from "vitest";
import { onPort, pulledInto } from "./support.js";

const retyped = (port: string, match: string, from: string, to: string) =>
  onPort(port, `no rate-limit input ${match} ${from}`, `rate-limit input ${match} ${to}`);
const HUNDRED = "99992032 8388608";

describe("values keep their notation", () => {
  test.each([
    ["100Mbps", "1MB", "199992208 8388608", "200Mbps", "1MB"],
    ["0.1Gbps", "1MB", "199992208 8388608", "0.2Gbps", "1MB"],
    ["'100 Mbit/s'", '"1024KB"', "249996368 16777216", "'250 Mbit/s'", '"2048KB"'],
    ["100M", "1MB", "1246032 4194304", "1.25M", "0.5MB"],
    ["100000kbps", "1MB", "99992032 1000000", "100000kbps", "1Mbit"],
  ])("%s and %s", async (rate, burst, numbers, newRate, newBurst) => {
    const entry = (...values: string[]) => `
rateLimits:
  # Acme
  acme:
    burst:   ${values[1]}   # agreed
    rate: ${values[0]}
    port: e 1/1
    direction: input
    vlan: 100
    silence: [RATE_ROUNDED]`;
    const lines = retyped("1/1", "vlan-id 100", HUNDRED, numbers);
    expect(await pulledInto(entry(rate, burst), lines)).toBe(entry(newRate, newBurst));
  });
});

const MAP = `
decodeMaps:
  in:
    field: dscp
    ports: [1/1-1/3]
    entries:
      - { match: [EF, CS5], priority: 7 } # voice
      - match: [AF41] # video
        priority: 6
      - { match: [AF11], priority: 0 }`;
const inMap = (...lines: string[]) => ["qos-mapping", "dscp decode-map in", ...lines, "exit", "exit"];

const TABLE = `
rateProfiles:
  gold: { rate: 100Mbps, burst: 1MB }
  silver: { rate: 50Mbps, burst: 1MB }
rateLimitTables:
  customers:
    port: 1/1
    direction: input
    burst: 1MB
    vlans:
      100: gold # Acme
      200: 100Mbps # Globex
      201: { rate: 0.1Gbps, burst: 1024KB }`;

const TREE = `
hqosTemplates:
  voice: { level: queue, rate: 2Mbps }
hqosPolicies:
  biz:
    ports: [1/3]
    scheduler: weighted
    children:
      acme: { vlan: 100, weight: 2, rate: 0.2Gbps, queues: { 3: { use: voice } } } # A
      globex:
        vlan: 200
        weight: 1`;

const ACLS = `
rateLimits:
  # NTP
  ntp: { port: 1/1, direction: input, acl: 10, rate: 100Mbps, burst: 1MB } # first
  dns:
    { port: 1/1, direction: input, acl: 20, rate: 100Mbps, burst: 1MB }
  other: { port: 1/2, direction: input, rate: 100Mbps, burst: 1MB }`;

const examples: [name: string, before: string, lines: string[], ...edits: [from: string, to: string][]][] = [
  [
    "a row takes another rate profile that fits",
    TABLE,
    retyped("1/1", "vlan-id 100", HUNDRED, "49996016 8388608"),
    ["100: gold", "100: silver"],
  ],
  [
    "a row for which none fits gets its rate, and the profile stays",
    TABLE,
    retyped("1/1", "vlan-id 100", HUNDRED, "199992208 8388608"),
    ["100: gold", "100: 200Mbps"],
  ],
  [
    "a row gets a burst that is not the table's",
    TABLE,
    retyped("1/1", "vlan-id 200", HUNDRED, "99992032 16777216"),
    ["200: 100Mbps", "200: { rate: 100Mbps, burst: 2MB }"],
  ],
  [
    "a row with its own numbers keeps their units",
    TABLE,
    retyped("1/1", "vlan-id 201", HUNDRED, "49996016 8388608"),
    ["0.1Gbps", "0.05Gbps"],
  ],
  [
    "a removed policer removes its row",
    TABLE,
    onPort("1/1", `no rate-limit input vlan-id 200 ${HUNDRED}`),
    ["\n      200: 100Mbps # Globex", ""],
  ],
  [
    "a removed policer removes its entry",
    ACLS,
    onPort("1/1", `no rate-limit input access-group 20 ${HUNDRED}`),
    ["\n  dns:\n    { port: 1/1, direction: input, acl: 20, rate: 100Mbps, burst: 1MB }", ""],
  ],
  [
    "the last entry takes its section with it, and no comment",
    "\nstrictAcls:\n  # core: { ports: [1/2] }\n  edge: { ports: [1/1] }\nstatistics: { priorities: true }",
    onPort("1/1", "no rate-limit strict-acl"),
    ["\nstrictAcls:", ""],
    ["\n  edge: { ports: [1/1] }", ""],
  ],
  [
    "an ACL policer that was typed again moves, with its comments",
    ACLS,
    retyped("1/1", "access-group 10", HUNDRED, "199992208 8388608"),
    ["\n  # NTP\n  ntp: { port: 1/1, direction: input, acl: 10, rate: 100Mbps, burst: 1MB } # first", ""],
    [
      "\n  other",
      "\n  # NTP\n  ntp: { port: 1/1, direction: input, acl: 10, rate: 200Mbps, burst: 1MB } # first\n  other",
    ],
  ],
  [
    "a rate gives way to a policy map",
    `\npolicyMaps:\n  gold: { cir: 1Mbps, cbs: 1MB }${ACLS}`,
    retyped("1/2", "", HUNDRED, "policy-map gold"),
    ["1/2, direction: input, rate: 100Mbps, burst: 1MB", "1/2, direction: input, policyMap: gold"],
  ],
  [
    "a policy map gets more keys",
    "\npolicyMaps:\n  gold:\n    cir: 100Mbps # sold\n    cbs: 1MB",
    ["policy-map gold", "cir 99992032 cbs 1048576 eir 49996016 ebs 1048576 excess-dscp 10", "exit"],
    ["cbs: 1MB", "cbs: 1MB\n    eir: 50Mbps\n    ebs: 1MB\n    excess: { dscp: af11 }"],
  ],
  [
    "one port of a range gets an entry of its own",
    "\nrateLimits:\n  all: { port: 1/1-1/4, direction: input, rate: 100Mbps, burst: 1MB } # edge",
    retyped("1/2", "", HUNDRED, "199992208 8388608"),
    ["1/1-1/4", "1/1"],
    [
      "# edge",
      `# edge
  all-e1/3-1/4: { port: 1/3-1/4, direction: input, rate: 100Mbps, burst: 1MB }
  all-e1/2: { port: 1/2, direction: input, rate: 200Mbps, burst: 1MB }`,
    ],
  ],
  [
    "one port of a list does too, in the style of the first",
    "\nportShapers:\n  up:\n    ports:\n    - 1/1 # a\n    - lag to core # b\n    - 1/2 # c\n    rate: 1Gbps",
    onPort("1/8", "qos shaper 2000000000"),
    ["\n    - lag to core # b", ""],
    ["1Gbps", "1Gbps\n  up-lag-to-core:\n    ports: [lag to core]\n    rate: 2Gbps"],
  ],
  [
    "the same change on all its ports keeps an entry whole",
    "\nportShapers:\n  up: { ports: [1/1-2], rate: 1Gbps }",
    [...onPort("1/1", "qos shaper 2000000000"), ...onPort("1/2", "qos shaper 2000000000")],
    ["1Gbps", "2Gbps"],
  ],
  [
    "a removed setting goes, and one that is kept at its default stays",
    "\nportClassifications:\n  edge: { ports: [1/1], priority: 3, useDei: false }",
    onPort("1/1", "no priority 3"),
    ["priority: 3, ", ""],
  ],
  [
    "a setting that was kept off is switched on",
    "\nportClassifications:\n  edge: { ports: [1/1], useDei: no, force: [dscp] }",
    onPort("1/1", "qos use-dei", "qos pcp force"),
    ["useDei: no, force: [dscp]", "useDei: true, force: [dscp, pcp]"],
  ],
  ["a map's entry changes in place", MAP, inMap("dscp-value 34 to priority 5"), ["priority: 6", "priority: 5"]],
  [
    "a code point moves to another entry, and keeps its name",
    MAP,
    inMap("dscp-value 40 to priority 6", "dscp-value 26 to priority 2"),
    ["EF, CS5", "EF"],
    ["[AF41]", "[AF41, CS5]"],
    ["priority: 0 }", "priority: 0 }\n      - { match: [AF31], priority: 2 }"],
  ],
  ["a map leaves a port of its range", MAP, onPort("1/2", "no qos dscp decode-policy in"), ["1/1-1/3", "1/1, 1/3"]],
  [
    "a port moves from one encode map to another",
    "\nencodePolicies:\n  a: { field: dscp, ports: [1/1, 1/2], entries: [] }\n  b: { field: dscp, ports: [1/3], entries: [] }",
    onPort("1/2", "no qos dscp encode-policy a", "qos dscp encode-policy b"),
    ["1/1, 1/2", "1/1"],
    ["1/3", "1/3, 1/2"],
  ],
  [
    "a VLAN group gains and loses members",
    "\nvlanGroups:\n  g: { group: 1, vlans: [100, 200 to 210] }",
    ["rl-vlan-group 1", "no vlan 100", "vlan 300", "exit"],
    ["[100, 200 to 210]", "[200 to 210, 300]"],
  ],
  [
    "a WRED threshold changes",
    "\nwredProfiles:\n  bulk:\n    queueType: 0\n    thresholds:\n      - { dropPrecedence: 3, min: 128KB, max: 0.75MB }",
    ["qos queue-type 0 wred drop-precedence 3 max-avg-queue-size 512"],
    ["0.75MB", "0.5MB"],
  ],
  [
    "an HQoS node's rate changes",
    TREE,
    ["hqos scheduler-policy biz-acme level level-3", "shaper-rate 300000", "exit"],
    ["0.2Gbps", "0.3Gbps"],
  ],
  [
    "an HQoS template changes, and not its user",
    TREE,
    ["hqos queue-policy voice", "shaper-rate 4000", "exit"],
    ["rate: 2Mbps", "rate: 4Mbps"],
  ],
  [
    "an HQoS queue and a port get a shaper",
    TREE,
    ["hqos queue-policy biz-globex-q0", "shaper-rate 5000", "exit", ...onPort("1/3", "hqos-map acme shaper-rate 9000")],
    [
      "weight: 1",
      "weight: 1\n        queues:\n          0: { rate: 5Mbps }\n    overrides:\n      1/3:\n        acme: { rate: 9Mbps }",
    ],
  ],
  [
    "a merged key is overridden",
    "\nrateLimits:\n  a: &std { port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB }\n  b: { <<: *std, vlan: 200 }",
    retyped("1/1", "vlan-id 200", HUNDRED, "199992208 8388608"),
    ["vlan: 200", "vlan: 200, rate: 200Mbps"],
  ],
  [
    "an alias becomes a merge",
    "\npolicyMaps:\n  a: &std { cir: 100Mbps, cbs: 1MB }\n  b: *std # same",
    ["policy-map b", "cir 199992208 cbs 1048576", "exit"],
    ["b: *std", "b: { <<: *std, cir: 200Mbps }"],
  ],
  [
    "an anchor changes if all that use it have",
    "\npolicyMaps:\n  a: { cir: &sold 100Mbps, cbs: 1MB }\n  b: { cir: *sold, cbs: 1MB }",
    ["a", "b"].flatMap((name) => [`policy-map ${name}`, "cir 199992208 cbs 1048576", "exit"]),
    ["100Mbps", "200Mbps"],
  ],
];

test.each(examples)("%s", async (_, before, lines, ...edits) => {
  for (const [from] of edits) expect(before).toContain(from);
  expect(await pulledInto(before, lines)).toBe(edits.reduce((text, [from, to]) => text.replace(from, to), before));
});

describe("others' QoS", () => {
  const theirs = [
    ...["policy-map gold", "cir 99992032 cbs 1048576", "exit"],
    ...onPort("1/1", "rate-limit input access-group 30 policy-map gold", "priority force"),
    "snmp-server enable mib np-qos-stat",
  ];
  const ours = `
policyMaps:
  gold: { name: other, cir: 1Mbps, cbs: 1MB }
portClassifications:
  edge: { ports: [1/1], priority: 3 }
statistics: { priorities: true }`;

  test("stays out of the policy", async () => {
    expect(await pulledInto(ours, theirs)).toBe(ours);
  });

  test("includes a further binding of our map, which joins the map's entry", async () => {
    const lines = onPort("1/5", "qos dscp decode-policy in");
    expect(await pulledInto(MAP, lines)).toBe(MAP);
    expect(await pulledInto(MAP, lines, { unmanaged: true })).toBe(MAP.replace("1/1-1/3", "1/1-1/3, 1/5"));
  });

  test("is taken in on request, under names that are free", async () => {
    expect(await pulledInto(ours, theirs, { unmanaged: true })).toBe(`
policyMaps:
  gold: { name: other, cir: 1Mbps, cbs: 1MB }
  gold-2: { name: gold, cir: 100Mbps, cbs: 1MB }
portClassifications:
  edge: { ports: [1/1], priority: 3, forcePriority: true }
statistics: { priorities: true, snmp: true }
rateLimits:
  e1/1-in-acl30: { port: 1/1, direction: input, acl: 30, policyMap: gold }`);
  });
});
