import { describe, expect, test } from "vitest";
import type { Packet } from "../../../provider/analysis/packet.js";
import { metersFor } from "../../../provider/analysis/trace/policers.js";
import { block, egress, type Family, ingress, routerOf, through } from "./trace-support.js";

function metering(family: Family, config: string[], packet: Packet = {}, priority = 0) {
  return metersFor(routerOf(family, ...config), { in: "1/1", ...packet }, "input", { priority, dropPrecedence: 0 });
}
const keysOf = (...args: Parameters<typeof metering>) => metering(...args).meters.map(({ key }) => key);

describe("rates", () => {
  test.each<[Family, string, number, number]>([
    ["mlx", "1000000 80000", 993_568, 10_000],
    ["mlx", "100000000 268431230", 99_992_032, 33_553_903],
    ["mlx", "500000000 33553920", 499_992_736, 4_194_240],
    ["mlx", "8144 100", 8144, 12],
    ["cer", "500000000 750", 500_000_000, 93],
    ["cer", "500000000 20480", 500_000_000, 2560],
    ["cer", "100000000 24194240", 100_000_000, 524_280],
  ])("an %s makes of %s", (family, numbers, cirBps, cbsBytes) => {
    expect(metering(family, [ingress(`rate-limit input ${numbers}`)]).meters).toMatchObject([
      { cirBps, cbsBytes, eirBps: 0 },
    ]);
  });

  test("a policy map has two buckets, and marks the excess", () => {
    const map = "policy-map pmap1\n cir 106656 cbs 24000 eir 53328 ebs 20000 excess-priority 2 excess-dscp 43";
    const config = [map, ingress("rate-limit input policy-map pmap1")];
    expect(metering("cer", config).meters).toMatchObject([
      { cirBps: 106_656, cbsBytes: 24_000, eirBps: 53_328, ebsBytes: 20_000, excess: { priority: 2, dscp: 43 } },
    ]);
    expect(through("cer", config, {}).steps).toContainEqual(
      expect.objectContaining({
        message: expect.stringContaining("as DSCP 43, priority 2"),
        position: expect.objectContaining({ line: 4 }),
      }),
    );
  });

  test("an undefined map polices nothing, and says so", () => {
    expect(metering("mlx", [ingress("rate-limit input policy-map gone")])).toMatchObject({
      meters: [],
      assumptions: [expect.stringContaining("missing or empty")],
    });
  });

  test("a rate of 0 drops the packet, on the way out too", () => {
    const result = through("mlx", [egress("rate-limit output 0 0")], { dscp: 46 });
    expect([result.dropped, result.queue, result.egress]).toEqual([true, "queue 5", {}]);
  });

  test("BUM policers take their kinds only, in their own steps", () => {
    const config = [ingress("rate-limit input broadcast multicast 1000000")];
    expect(metering("cer", config, { kind: "broadcast" }).meters).toMatchObject([{ cirBps: 972_800 }]);
    expect([keysOf("cer", config), keysOf("cer", config, { kind: "unknown-unicast" })]).toEqual([[], []]);
    const onMlx = [ingress("rate-limit input broadcast unknown-unicast multicast 521216 64000")];
    expect(metering("mlx", onMlx, { kind: "multicast" }).meters).toMatchObject([{ cirBps: 521_216, cbsBytes: 8000 }]);
  });
});

describe("matches", () => {
  const numbers = "500000000 33553920";
  const config = [
    "rl-vlan-group 10\n vlan 3 5 to 7",
    ingress(...["", "priority q1 ", "group 10 ", "vlan-id 100 "].map((match) => `rate-limit input ${match}${numbers}`)),
  ];
  test.each<[Packet, number, string[]]>([
    [{ vlan: 4 }, 1, []],
    [{ vlan: 4 }, 2, ["queue q1"]],
    [{ vlan: 4 }, 4, []],
    [{ vlan: 6 }, 0, ["VLAN group 10"]],
    [{ vlan: 100 }, 3, ["VLAN 100", "queue q1"]],
  ])("%j at priority %i meets %j, and then the port's", (packet, priority, matches) => {
    expect(keysOf("mlx", config, packet, priority)).toEqual([
      ...matches.map((match) => `input policer for ${match} on 1/1`),
      "input policer on 1/1",
    ]);
  });
});

describe.each(["mlx", "cer"] as const)("ACL policers on an %s", (family) => {
  const acls =
    "access-list 50 deny host 1.1.1.9\naccess-list 50 permit host 1.1.1.2\naccess-list 60 permit 1.1.1.0 0.0.0.255";
  const policers = [
    "rate-limit input access-group 50 500000000 20480",
    "rate-limit input access-group 60 100000000 24194240",
  ];
  const [lax, strict] = [
    [acls, ingress(...policers)],
    [acls, ingress(...policers, "rate-limit strict-acl")],
  ];

  test("the first that matches polices", () => {
    expect(["1.1.1.2", "1.1.1.3", "2.2.2.2"].map((source) => keysOf(family, lax, { source }))).toEqual([
      ["input policer for ACL 50 on 1/1"],
      ["input policer for ACL 60 on 1/1"],
      [],
    ]);
  });

  test("a denied packet passes them all, unless the port is strict", () => {
    const packet = { source: "1.1.1.9" };
    expect([keysOf(family, lax, packet), through(family, lax, packet).dropped]).toEqual([[], false]);
    expect(metering(family, strict, packet).drop?.line).toBe("rate-limit strict-acl");
    expect(through(family, strict, packet).dropped).toBe(true);
  });

  test("what cannot be decided is said", () => {
    expect(metering(family, strict, { dscp: 0 }).assumptions.join()).toMatch(
      /ACL 50.*source address is not known.*matches no clause/,
    );
    const router = { ...routerOf(family, ...lax), surroundings: undefined };
    const { meters, assumptions } = metersFor(router, { in: "1/1", source: "1.1.1.2" }, "input", {
      priority: 0,
      dropPrecedence: 0,
    });
    expect([meters, assumptions[0]]).toEqual([[], expect.stringContaining("--running")]);
  });
});

describe("clauses", () => {
  const udp = {
    protocol: "udp",
    source: "10.1.2.3",
    destination: "192.0.2.1",
    sourcePort: 5060,
    destinationPort: 53,
    dscp: 46,
  };
  const v6 = { protocol: 58, source: "2001:db8::1", dscp: 10 };
  const frame = { sourceMac: "00:00:11:11:11:11", vlan: 10, pcp: 3 };
  const lists = {
    ipv4: (clause: string) => [`access-list 100 permit ${clause}`, "100"],
    layer2: (clause: string) => [`access-list 400 permit ${clause}`, "400"],
    ipv6: (clause: string) => [block("ipv6 access-list six", [`permit ${clause}`]), "name ipv6 six"],
  };
  test.each<[keyof typeof lists, string, Packet, boolean | "unknown"]>([
    ["ipv4", "udp 10.0.0.0/8 eq 5060 host 192.0.2.1 eq dns", udp, true],
    ["ipv4", "17 any range 5000 5060 any lt 54 log", udp, true],
    ["ipv4", "udp any gt 5060 any", udp, false],
    ["ipv4", "udp any any neq 53", udp, false],
    ["ipv4", "tcp any any established", udp, false],
    ["ipv4", "tcp any any established", { protocol: "TCP" }, "unknown"],
    ["ipv4", "udp any any eq obscure", udp, "unknown"],
    ["ipv4", "ip any any precedence critical", udp, true],
    ["ipv4", "ip any any dscp-mapping 46", udp, true],
    ["ipv4", "ip any any dscp-mapping 34", udp, false],
    ["ipv4", "ip any any priority-mapping 3", { ...udp, pcp: 3 }, true],
    ["ipv4", "ip any any priority-mapping 3", udp, "unknown"],
    ["ipv4", "ip any any", v6, false],
    ["ipv4", "ip any any", frame, "unknown"],
    ["ipv6", "icmp 2001:db8::/32 any dscp 10", v6, true],
    ["ipv6", "ipv6 2001:db9::/32 any", v6, false],
    ["layer2", "0000.1111.1111 ffff.ffff.ffff any any etype any", frame, true],
    ["layer2", "any any 11", frame, false],
    ["layer2", "any any 10 etype ipv4-l5", { ...frame, dscp: 0 }, true],
    ["layer2", "any any any etype arp", udp, false],
    ["layer2", "any ffff.ffff.ffff ffff.ffff.ffff", frame, "unknown"],
  ])("%s: %s", (family, clause, packet, verdict) => {
    const [acl = "", operand] = lists[family](clause);
    const { meters, assumptions } = metering(
      "mlx",
      [acl, ingress(`rate-limit input access-group ${operand} 8144 100`)],
      packet,
    );
    expect([meters.length > 0, assumptions.length > 0]).toEqual([verdict === true, verdict === "unknown"]);
  });

  test("a policer for a VRF or a queue takes nothing else", () => {
    const config = [
      "access-list 50 permit any",
      ingress("rate-limit input vrf red access-group 50 priority q1 8144 100"),
    ];
    const met = (vrf: string, priority: number) => keysOf("mlx", config, { dscp: 0, vrf }, priority).length;
    expect([met("red", 2), met("blue", 2), met("red", 0)]).toEqual([1, 0, 0]);
  });

  test("a filter drops what it surely does not permit", () => {
    const config = ["access-list 100 permit udp any any", egress("ip access-group 100 out")];
    const dropped = (protocol?: string) => through("mlx", config, { dscp: 0, protocol }).dropped;
    expect([dropped("udp"), dropped("tcp"), dropped()]).toEqual([false, true, false]);
  });
});
