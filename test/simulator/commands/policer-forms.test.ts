import { describe, expect, test } from "vitest";
import { SimulatedRouter } from "../../../simulator/router.js";
import { configuring } from "../operator.js";

const PORT = "interface ethernet 1/1";
const policer = (match: string): string => `rate-limit ${match} 8144 100`;

describe("VLAN groups", () => {
  test("members merge into ranges", async () => {
    const operator = await configuring();
    await operator.run("rl-vlan-group 10", "vlan 9 3 5 to 8", "vlan 4094", "no vlan 8");
    expect(await operator.lines("vlan")).toEqual(["rl-vlan-group 10", " vlan 3 5 to 7 9 4094"]);
    await operator.refused("vlan 1 7 to 5", "ascending");
    await operator.refused("no vlan 3 4", "vlan 4 is not in");
  });

  test("a group needs a member to be bound, and keeps one while it is", async () => {
    const operator = await configuring();
    await operator.run(PORT);
    await operator.refused(policer("input group 10"), "does not exist");
    await operator.run("rl-vlan-group 10", PORT);
    await operator.refused(policer("input group 10"), "has no VLANs");
    await operator.run("rl-vlan-group 10", "vlan 3 4", PORT, policer("input group 10"));
    await operator.run("rl-vlan-group 10", "no vlan 3");
    await operator.refused("no vlan 4", "in use on port 1/1");
    await operator.refused("no rl-vlan-group 10", "in use on port 1/1");
    await operator.run(PORT, `no ${policer("input group 10")}`, "no rl-vlan-group 10");
  });
});

describe("ACL policers", () => {
  test.each(["group 1", "vrf red access-group 10", "access-group 400"])("%s is inbound only", async (match) => {
    const operator = await configuring({ config: "rl-vlan-group 1\n vlan 5" });
    await operator.run(PORT, policer(`input ${match}`));
    await operator.refused(policer(`output ${match}`), "inbound only");
  });

  test("all forms keep their order of entry, with IPv6 after the others", async () => {
    const matches = [
      "access-group name ipv6 z",
      "vrf red access-group 20",
      "access-group name ipv6 a",
      "access-group name ipv4 a",
      "access-group 1",
    ];
    const lines = matches.map((match) => ` ${policer(`input ${match}`)}`);
    const operator = await configuring();
    await operator.run(PORT, ...lines);
    expect(await operator.lines("rate-limit")).toEqual([1, 3, 4, 0, 2].map((index) => lines[index]));
  });

  test("Layer 2 and IPv4 ACLs cannot share a port", async () => {
    const operator = await configuring();
    await operator.run(PORT, policer("input access-group name ipv6 a"), policer("output access-group name ipv4 a"));
    await operator.refused(policer("input access-group 400"), "cannot share");
    await operator.run(`no ${policer("output access-group name ipv4 a")}`, policer("input access-group 400"));
    await operator.refused(policer("input access-group 10"), "cannot share");
  });

  test.each([
    ["mac access-group 400 in", "10"],
    ["ipv6 traffic-filter six in", "name ipv6 a"],
  ])("a port with %s takes no policer for ACL %s", async (filter, acl) => {
    const operator = await configuring({ config: `${PORT}\n ${filter}` });
    await operator.run(PORT);
    await operator.refused(policer(`input access-group ${acl}`), "filtering ACL");
  });
});

describe("BUM policers", () => {
  test.each([
    ["1/1", 1000000, 972800],
    ["2/1", 1000000, 512000],
  ])("CES port %s rounds %i down to %i", async (port, typed, stored) => {
    const operator = await configuring({ platform: "ces" });
    await operator.run(`interface ethernet ${port}`, `rate-limit input broadcast ${typed} shutdown`);
    expect(await operator.lines("rate-limit")).toEqual([` rate-limit input broadcast ${stored} shutdown`]);
    await operator.refused("rate-limit input multicast 51199", "below");
    await operator.refused("rate-limit input multicast 10000000001", "above");
    await operator.refused(`no rate-limit input broadcast ${stored}`, "not configured");
    await operator.run(`no rate-limit input broadcast ${stored} shutdown`);
  });

  test("no type of traffic is in two lines", async () => {
    const operator = await configuring({ platform: "cer" });
    await operator.run(PORT, "rate-limit input unknown-unicast multicast 51200", "rate-limit input broadcast 102400");
    await operator.refused("rate-limit input multicast 51200", "already has a rate limit for multicast");
    expect(await operator.send("show rate-limit")).toMatch(/broadcast 102400\n.*unknown-unicast multicast 51200$/);
  });

  test.each([
    ["mlx", "5.7.0", /^Error: .*5\.8/],
    ["mlx", "5.8.0f", /adjusted to 993568/],
    ["mlx", "6.0.0", /adjusted to 993568/],
    ["xmr", "5.6.0", /adjusted to 993568/],
  ] as const)("an %s on %s answers %s", async (platform, firmware, reply) => {
    const operator = await configuring({ platform, firmware });
    await operator.run(PORT);
    expect(await operator.send("rate-limit input broadcast 1000000 64000")).toMatch(reply);
  });
});

describe("global settings", () => {
  test("the ARP policer does not hold its map, and a new line replaces the old", async () => {
    const operator = await configuring();
    await operator.run("ip rate-limit arp policy-map a", "policy-map b", "ip rate-limit arp policy-map b");
    await operator.run("no policy-map b", "rl-cpu-copy 1 500", "rl-cpu-copy 0 700", "rl-cpu-copy 1 600");
    expect(await operator.lines("policy-map|rl-cpu")).toEqual([
      "ip rate-limit arp policy-map b",
      "rl-cpu-copy 0 700",
      "rl-cpu-copy 1 600",
    ]);
    await operator.refused("no ip rate-limit arp policy-map a", "not configured");
  });

  test("policers by priority and their switch exclude each other", async () => {
    const operator = await configuring();
    await operator.run(PORT, policer("input priority q1"), "qos-policy");
    await operator.refused("no rate-limit internal-priority-based", "port 1/1 has a priority-based");
    await operator.run(PORT, `no ${policer("input priority q1")}`, "qos-policy", "no rate-limit internal");
    expect(await operator.lines("qos-policy|rate-")).toEqual(["qos-policy", " no rate-limit internal-priority-based"]);
    await operator.run(PORT);
    await operator.refused(policer("input access-group 1 priority q1"), "turned off");
  });

  test("without priorities a port takes 3960 policers, and they cannot come back while it has over 990", () => {
    const policers = Array.from({ length: 3960 }, (_, index) => ` ${policer(`input vlan-id ${index + 1}`)}`);
    const config = [PORT, ...policers, "qos-policy", " no rate-limit internal-priority-based"].join("\n");
    const router = new SimulatedRouter({ config });
    const undo = ["qos-policy", "rate-limit internal-priority-based"];
    expect(() => router.configure([PORT, policer("input vlan-id 3961")])).toThrow("3960 VLAN");
    router.configure([PORT, ...policers.slice(991).map((line) => `no${line}`)]);
    expect(() => router.configure(undo)).toThrow("more than 990");
    router.configure([PORT, `no ${policer("input vlan-id 1")}`, ...undo]);
    expect(router.runningConfig()).not.toContain("qos-policy");
  });
});
