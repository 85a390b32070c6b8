import { expect, test } from "vitest";
import { configuring } from "../operator.js";

test("a port has a block only while it has settings", async () => {
  const operator = await configuring();
  await operator.run("interface ethernet 1/2", "enable", "port-name to pe2 #1");
  expect(await operator.send("show running-config interface ethernet 1/2")).toBe(
    "interface ethernet 1/2\n port-name to pe2 #1\n enable\n!",
  );
  await operator.run("disable", "no port-name", "vlan 3", "router-interface ve 3");
  await operator.run("interface ve 3", "interface loopback 1", "disable");
  expect(await operator.send("show running-config interface")).toBe(
    "interface loopback 1\n disable\n!\ninterface ve 3\n!",
  );
});

test("VLAN members merge into ranges", async () => {
  const operator = await configuring({ config: "vlan 10 name blue\n tag e 1/1 e 1/5\n spanning-tree" });
  await operator.run("vlan 10", "tagged ethernet 1/2 to 1/4 e 2/1", "no tagged e 1/4", "untagged e 1/8");
  expect(await operator.send("show running-config vlan")).toBe(
    "vlan 10 name blue\n tagged ethe 1/1 to 1/3 ethe 1/5 ethe 2/1\n spanning-tree\n untagged ethe 1/8\n!",
  );
  await operator.refused("tagged ethernet 1/8 to 2/1", "range");
  await operator.refused("no vlan 11", "vlan 11 is not configured");
});

test("a deployed LAG is configured on its primary port", async () => {
  const operator = await configuring();
  await operator.run("interface ethernet 1/1", "rate-limit input 8144 100");
  await operator.run('lag "to core" dynamic id 3', "ports ethernet 1/1 to 1/3");
  await operator.refused("deploy", "no primary port");
  await operator.run("primary-port 1/2");
  await operator.refused("deploy", "1/1 has QoS");
  await operator.run("no ports ethernet 1/1", "deploy");
  expect(await operator.send("show running-config lag")).toBe(
    'lag "to core" dynamic id 3\n ports ethernet 1/2 to 1/3\n primary-port 1/2\n deploy\n!',
  );
  await operator.refused("interface ethernet 1/3", "secondary");
  await operator.run("interface ethernet 1/2", "lag other static");
  await operator.refused("ports ethernet 1/3", "ports already exist in LAG");
  await operator.run('no lag "to core"', "interface ethernet 1/3");
});

test("ACLs are defined, bound and removed", async () => {
  const operator = await configuring();
  await operator.run("access-list 10 permit host 192.0.2.1", "access-list 10 deny any");
  await operator.run("ip access-list extended web", "permit tcp any any eq 80", "interface ethernet 1/1");
  expect(await operator.run("ip access-group web in")).toEqual([]);
  expect(await operator.send("ip access-group 11 out")).toMatch(/^Warning/);
  await operator.run("no ip access-group 11 out", "no access-list 10 deny any");
  expect(await operator.lines("access-|permit")).toEqual([
    " ip access-group web in",
    "access-list 10 permit host 192.0.2.1",
    "ip access-list extended web",
    " permit tcp any any eq 80",
  ]);
});

test("a VE can be entered once a VLAN or the loaded configuration has it", async () => {
  const operator = await configuring({ config: "interface ve 9\nvlan 5\n router-interface ve 50" });
  await operator.refused("interface ve 5", "ve 5 was not configured");
  await operator.run("interface ve 9", "interface ve 50");
});

test("a VLAN under a VPLS is not the global one", async () => {
  const operator = await configuring();
  await operator.run("router mpls", "vpls blue 7", "pbb", "vlan 10 isid 7000", "tagged e 1/1", "tagged e 1/2");
  await operator.run("vlan 20", "untagged e 1/3", "vlan 30", "no vlan 30");
  expect(await operator.send("show running-config | begin router")).toBe(
    "router mpls\n vpls blue 7\n  pbb\n  vlan 10 isid 7000\n   tagged ethe 1/1 to 1/2\n  vlan 20\n   untagged ethe 1/3\n!\nend",
  );
  expect(await operator.send("show running-config vlan")).toBe("");
  await operator.refused("priority 3", "Invalid input");
  await operator.refused("vpls blue 8", "already has id 7");
  await operator.refused("vpls green 7", "already has id 7");
});

test("an enable that misses its interface turns nothing on", async () => {
  await (await configuring()).refused("enable", "Incomplete command");
});
