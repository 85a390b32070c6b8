import { describe, expect, test } from "vitest";
import { change } from "./change.js";

describe("maps", () => {
  const map = (entries: object[], more = {}) => ({ decodeMaps: { m: { field: "dscp", entries, ...more } } });

  test("an entry is set with its drop precedence, and removed without", () => {
    const { lines } = change(
      map([{ match: [10, "ef"], priority: 7, dropPrecedence: 0 }]),
      map([{ match: ["ef"], priority: 7 }]),
    );
    expect(lines).toEqual([
      "qos-mapping",
      " dscp decode-map m",
      "  no dscp-value 10 to priority 7",
      "  dscp-value 46 to priority 7 drop-precedence 3",
    ]);
  });

  test("the same table in other words is no change", () => {
    const typed = [
      "qos-mapping",
      "dscp decode-map m",
      "dscp-value 8 to priority 3",
      "dscp-value 9 to priority 3 drop-precedence 0",
    ];
    expect(
      change(
        typed,
        map([
          { match: [9, "cs1"], priority: 3 },
          { match: ["ef"], priority: 5 },
        ]),
      ).lines,
    ).toEqual([]);
  });

  test("a map owns its bindings, and nothing else", () => {
    const typed = [
      "qos-mapping",
      "dscp decode-map m",
      "qos dscp decode-policy m",
      "interface ethernet 1/2",
      "qos pcp decode-policy 7P1D",
    ];
    expect(change(typed, map([], { ports: ["1/1"] }))).toMatchObject({
      lines: ["no qos dscp decode-policy m", "interface ethernet 1/1", " qos dscp decode-policy m"],
      unmanaged: ["PCP decode binding on 1/2"],
    });
  });

  test("encoding goes on after its map is bound, and the guessed spelling is named", () => {
    expect(
      change([], { encodePolicies: { m: { field: "dscp", ports: ["1/1"], entries: [{ priority: 7, value: "ef" }] } } }),
    ).toMatchObject({
      lines: [
        "qos-mapping",
        " dscp encode-map m",
        "  priority 7 to dscp-value 46",
        "interface ethernet 1/1",
        " qos dscp encode-policy m",
        " qos dscp encode-policy on",
      ],
      unverified: ["priority 7 to dscp-value 46"],
    });
  });
});

describe("policers", () => {
  const policer = (rate: string, more = {}) => ({ port: "1/1", direction: "input", rate, burst: "1000bit", ...more });
  const acls = (...numbers: number[]) => ({
    rateLimits: Object.fromEntries(numbers.map((acl) => [`acl${acl}`, policer("8144bps", { acl })])),
  });
  const line = (acl: number) => `rate-limit input access-group ${acl} 8144 1000`;

  test("a rate less than a step away is equal, and the user is told the router's", () => {
    const roundedUp = ["interface ethernet 1/1", "rate-limit input 100000176 64000"];
    const { lines, diagnostics } = change(roundedUp, { rateLimits: { a: policer("100Mbps", { burst: "64kbit" }) } });
    expect(lines).toEqual([]);
    expect(diagnostics).toMatchObject([
      { code: "RATE_ROUNDED", message: expect.stringContaining("100Mbps is 100000176 bit/s") },
    ]);
    expect(change(roundedUp, { rateLimits: { a: policer("99992032bps", { burst: "64kbit" }) } }).lines).toEqual([
      "interface ethernet 1/1",
      " no rate-limit input 100000176 64000",
      " rate-limit input 99992032 64000",
    ]);
  });

  test("a burst that a CER lowered is no change", () => {
    const profile = { rateLimits: { a: policer("1Mbps", { burst: "1MB" }) } };
    expect(
      change(["interface ethernet 1/1", "rate-limit input 1000000 8388608"], profile, "ver V5.6.0T183\n").lines,
    ).toEqual([]);
  });

  test("an ACL policer in the middle takes only those behind it along", () => {
    expect(change(acls(10, 30), acls(10, 20, 30)).lines.slice(1)).toEqual([
      ` no ${line(30)}`,
      ` ${line(20)}`,
      ` ${line(30)}`,
    ]);
    expect(change(acls(10, 20, 30), acls(20, 30, 10)).lines.slice(1)).toEqual([` no ${line(10)}`, ` ${line(10)}`]);
  });

  test("an unmanaged ACL policer keeps its place", () => {
    const changed = { rateLimits: { a: policer("16288bps", { acl: 10 }) } };
    expect(change(acls(10, 20), changed).lines.slice(-2)).toEqual([
      " rate-limit input access-group 10 16288 1000",
      ` ${line(20)}`,
    ]);
  });
});

describe("WRED", () => {
  const profile = (min: string, max: string, maxQueueSize?: string) => ({
    wredProfiles: { w: { queueType: 0, maxQueueSize, thresholds: [{ dropPrecedence: 0, min, max }] } },
  });
  const brief = ({ lines }: { lines: string[] }) =>
    lines.map((line) => line.replace(/qos queue-type 0 (wred )?(drop-precedence 0 )?/, ""));

  test("a range widens before it narrows, inside a queue that holds it", () => {
    const [low, high] = [profile("64KB", "128KB"), profile("1MB", "2MB", "4MB")];
    expect(brief(change([], high))).toEqual([
      "max-queue-size 4096",
      "max-avg-queue-size 2048",
      "min-avg-queue-size 1024",
      "enable",
    ]);
    expect(brief(change(high, low))).toEqual([
      "min-avg-queue-size 64",
      "max-avg-queue-size 128",
      "no max-queue-size 4096",
    ]);
  });
});

describe("HQoS", () => {
  const tree = (acme: object, more = {}) => ({
    hqosPolicies: { t: { ports: ["1/3"], children: { acme: { vlan: 100, ...acme } }, ...more } },
  });

  test("rates and bursts change in place", () => {
    const later = tree(
      { burst: "20KB", queues: { 3: { rate: "5Mbps" } } },
      { overrides: { "1/3": { acme: { rate: "2Gbps" } } } },
    );
    expect(change(tree({ rate: "1Gbps" }), later)).toMatchObject({
      lines: [
        ...["hqos queue-policy t-acme-q3", " shaper-rate 5000"],
        ...["hqos scheduler-policy t-acme level level-3", " no shaper-rate 1000000", " shaper-burst-size 20"],
        ...["interface ethernet 1/3", " hqos-map acme shaper-rate 2000000"],
      ],
      impacts: [],
    });
  });

  test("a weight unbinds, edits and rebinds, and says so", () => {
    expect(change(tree({ weight: 1 }), tree({ weight: 2 }))).toMatchObject({
      lines: [
        ...["interface ethernet 1/3", " no hqos-map acme match vlan 100", " no hqos service-policy output t"],
        "hqos scheduler-policy t level level-0",
        " no scheduler-flow acme scheduler-input 7 weight 1 scheduler-policy t-acme",
        " scheduler-flow acme scheduler-input 7 weight 2 scheduler-policy t-acme",
        ...["interface ethernet 1/3", " hqos service-policy output t", " hqos-map acme match vlan 100"],
      ],
      impacts: [expect.stringMatching(/1\/3 is unbound .* bound again/)],
    });
  });

  test("a new match leaves the port bound, and warns of that service", () => {
    expect(change(tree({}), tree({ vlan: 200, innerVlan: 7 }))).toMatchObject({
      lines: [
        "interface ethernet 1/3",
        " no hqos-map acme match vlan 100",
        " hqos-map acme match vlan 200 inner-vlan 7",
      ],
      impacts: [expect.stringContaining("acme leaves its queues")],
    });
  });

  test("a dropped child takes its policies along, unless another tree uses them", () => {
    const both = {
      ...tree({ policy: "common" }).hqosPolicies,
      u: { ports: ["1/4"], children: { x: { vlan: 100, policy: "own" } } },
    };
    const without = tree({}, { children: {} });
    expect(change({ hqosPolicies: both }, without).lines).toContain("no hqos scheduler-policy common level level-3");

    const queues = Object.fromEntries([0, 1, 2, 3].map((queue) => [queue, { policy: "q" }]));
    const service = { vlan: 100, policy: "common", queues };
    const sharing = { ...tree(service).hqosPolicies, u: { ports: ["1/4"], children: { x: service } } };
    expect(change({ hqosPolicies: sharing }, without).lines.join("\n")).not.toMatch(/^no hqos|1\/4/m);
  });
});
