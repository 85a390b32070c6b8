import { describe, expect, test } from "vitest";
import { SimulatedRouter } from "../../../simulator/router.js";
import { configuring } from "../operator.js";

const PORT = "interface ethernet 1/1";

test("a value and its force are two settings, and a new value replaces the old", async () => {
  const operator = await configuring();
  await operator.run(PORT, "priority force", "priority 2", "priority 5", "drop-precedence 1", "drop-precedence 0");
  expect(await operator.lines("priority|drop")).toEqual([" priority 5", " priority force"]);
  await operator.refused("no priority 2", "not configured");
  await operator.refused("no priority 0", "not configured");
  await operator.run("no priority 5", "no priority 0", "no drop-precedence force");
  expect(await operator.lines("priority|drop")).toEqual([" priority force"]);
});

test("a VLAN or VE that is deleted takes its QoS with it", async () => {
  const operator = await configuring();
  await operator.run("vlan 5", "priority 3", "router-interface ve 5", "interface ve 5");
  await operator.run("qos-tos trust cos", "qos-tos mark cos", "qos-tos trust dscp");
  expect(await operator.lines("priority|qos")).toEqual([" priority 3", " qos-tos mark cos", " qos-tos trust dscp"]);
  await operator.run("no interface ve 5", "interface ve 5", "no vlan 5", "vlan 5");
  expect(await operator.lines("priority|qos")).toEqual([]);
});

test("ToS maps hide their defaults, and DSCP rewrites are regrouped", async () => {
  const operator = await configuring();
  await operator.run("qos-tos map cos-dscp 1 1 1 1 1 1 1 1", "qos-tos map cos-dscp 0 8 16 24 32 40 48 56");
  await operator.run("qos-tos map dscp-dscp 12 9 10 to 10", "qos-tos map dscp-dscp 3 to 10");
  await operator.run("qos-tos map dscp-dscp 12 to 0", "ip rebind-acl all");
  expect(await operator.lines("qos-tos|rebind")).toEqual([
    "qos-tos map dscp-dscp 12 to 0",
    "qos-tos map dscp-dscp 3 9 to 10",
  ]);
  await operator.refused("no qos-tos map dscp-dscp 3 12 to 10", "12 to 10 is not configured");
  await operator.refused("qos-tos map cos-dscp 1 2 3", "Incomplete");
});

describe("commands from before 3.8", () => {
  const old = "qos-tos map dscp-priority 0 2 3 4 to 1\nqos-tos map dscp-priority 32 to 0";
  const converted = [
    " dscp decode-map USER_DSCP_MAP",
    "  dscp-value 32 to priority 0",
    "  dscp-value 0 to priority 1",
    "  dscp-value 2 3 to priority 1",
    "  dscp-value 4 to priority 1",
  ];

  test.each([
    [old, converted],
    [`port-priority\n${old}`, [...converted, "qos dscp decode-policy USER_DSCP_MAP"]],
  ])("%j loads as a decode map", async (config, lines) => {
    expect(await (await configuring({ config })).lines("dscp|priority")).toEqual(lines);
  });

  test.each(["port-priority", "qos-tos map dscp-priority 32 to 0"])("%s cannot be typed", async (line) => {
    await (await configuring({ config: old })).refused(line, "no longer supported");
  });
});

describe("ACL rules", () => {
  test.each([
    ["priority", 7],
    ["priority-force", 7],
    ["drop-precedence", 3],
    ["drop-precedence-force", 3],
  ])("%s ends at %i", async (keyword, highest) => {
    const operator = await configuring();
    await operator.run(`access-list 100 permit ip any any ${keyword} ${highest}`);
    await operator.refused(`access-list 100 permit ip any any ${keyword} ${highest + 1}`, `between 0 and ${highest}`);
    await operator.run("ipv6 access-list six");
    await operator.refused(`sequence 5 permit ipv6 any any ${keyword} -1`, "needs a number");
    const config = `ip access-list extended web\n permit ip any any ${keyword} ${highest + 1}`;
    expect(() => new SimulatedRouter({ config })).toThrow(/line 2 /);
  });

  test.each(["remark priority 99 customers", "permit ip any any precedence priority"])("%s is taken", async (rule) => {
    const operator = await configuring();
    await operator.run(`access-list 100 ${rule}`);
    expect(await operator.lines("access-list")).toEqual([`access-list 100 ${rule}`]);
  });
});

test.each(["priority 3", "qos-tos trust cos", "qos shaper 8333", "rate-limit strict-acl"])(
  "%s keeps a port from becoming a LAG's secondary",
  async (line) => {
    const operator = await configuring();
    await operator.run(PORT, line, "lag l static", "ports ethernet 1/1 to 1/2", "primary-port 1/2");
    await operator.refused("deploy", "1/1 has QoS");
    await operator.run("primary-port 1/1", "deploy");
  },
);
