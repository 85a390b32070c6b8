import { expect, test } from "vitest";
import { configuring } from "../operator.js";

test("decode entries are regrouped, with defaults hidden", async () => {
  const operator = await configuring();
  await operator.run("qos-mapping", "dscp decode-map edge", "dscp-value 4 3 2 0 to priority 1");
  await operator.run("dscp-value 32 to priority 0", "dscp-value 8 to priority 1");
  await operator.run("dscp-value 46 to priority 5 drop-precedence 0");
  expect(await operator.lines("dscp-value")).toEqual([
    "  dscp-value 32 to priority 0",
    "  dscp-value 0 to priority 1",
    "  dscp-value 2 3 to priority 1",
    "  dscp-value 4 to priority 1",
    "  dscp-value 46 to priority 5 drop-precedence 0",
  ]);
});

test("negating a whole decode entry resets only its drop precedence", async () => {
  const operator = await configuring();
  await operator.run("qos-mapping", "exp decode-map core", "exp-value 7 to priority 5 drop-precedence 2");
  await operator.run("no exp-value 7 to priority 5 drop-precedence 2");
  expect(await operator.lines("exp-value")).toEqual(["  exp-value 7 to priority 5"]);
  await operator.run("no exp-value 7 to priority 5");
  expect(await operator.lines("exp-value")).toEqual([]);
});

test("an encode entry covers the drop precedences that it lists, or all", async () => {
  const operator = await configuring();
  await operator.run("qos-mapping", "pcp encode-map out", "priority 7 to pcp-value 6", "priority 3 to pcp-value 1");
  await operator.run("priority 3 drop-precedence 3 1 to pcp-value 0", "no priority 3 drop-precedence 2 to pcp-value 1");
  expect(await operator.lines("pcp-value")).toEqual([
    "  priority 3 drop-precedence 0 to pcp-value 1",
    "  priority 3 drop-precedence 1 3 to pcp-value 0",
    "  priority 7 to pcp-value 6",
  ]);
});

test.each([
  ["dscp decode-map default-map", "  DSCP 46 to priority 5 drop-precedence 3"],
  ["dscp encode-map default-map", "  Priority 5 drop-precedence 3 to DSCP 46"],
  ["exp decode-map all-zero-map", "  EXP 7 to priority 0 drop-precedence 0"],
  ["pcp encode-map 5P3D", "  Priority 0 drop-precedence 0 to PCP 1"],
  ["pcp encode-map 6P2D", "  Priority 3 drop-precedence 3 to PCP 2"],
  ["pcp decode-map 7P1D", "  PCP 5 to priority 4 drop-precedence 0"],
])("the built-in %s", async (map, row) => {
  expect((await (await configuring()).send(`show qos-map ${map}`)).split("\n")).toContain(row);
});

test("reserved and overlong names are refused", async () => {
  const operator = await configuring();
  await operator.run("qos-mapping");
  for (const name of ["default-map", "all-zero-map", "7P1D", "off"]) {
    await operator.refused(`pcp encode-map ${name}`, "reserved");
  }
  await operator.refused(`pcp encode-map ${"m".repeat(65)}`, "64 characters");
});

test("a bound map can be edited and replaced but not deleted", async () => {
  const operator = await configuring();
  const before = await operator.send("show running-config");
  await operator.refused("qos pcp encode-policy o", "does not exist");
  await operator.run("qos-mapping", "pcp encode-map o", "interface ethernet 1/1", "qos pcp encode-policy o");
  expect(await operator.send("show qos-map binding 1/1")).toBe("qos pcp encode-policy o");
  await operator.run("qos-mapping", "pcp encode-map o", "priority 1 to pcp-value 0");
  await operator.refused("no pcp encode-map o", "in use on port 1/1");
  await operator.run("interface ethernet 1/1", "qos pcp encode-policy 5P3D");
  await operator.refused("no qos pcp encode-policy o", "not configured");
  await operator.run("no qos pcp encode-policy 5P3D", "qos-mapping", "no pcp encode-map o");
  expect(await operator.send("show running-config")).toBe(before);
});

test("the default map shows on a port but not globally", async () => {
  const operator = await configuring();
  await operator.run("qos dscp decode-policy all-zero-map", "qos dscp decode-policy default-map");
  await operator.run("no qos exp encode-policy default-map");
  await operator.run("interface ethernet 1/1", "qos dscp decode-policy default-map");
  expect(await operator.lines("qos")).toEqual([" qos dscp decode-policy default-map"]);
});

test("encoding is switched apart from the binding, and its default is hidden", async () => {
  const operator = await configuring();
  await operator.run("interface ethernet 1/1", "qos dscp encode-policy all-zero-map", "qos dscp encode on");
  await operator.run("qos pcp encode-policy off", "qos exp encode-policy off", "qos exp encode-policy on");
  expect(await operator.lines("qos")).toEqual([
    " qos dscp encode-policy all-zero-map",
    " qos pcp encode-policy off",
    " qos dscp encode-policy on",
  ]);
});

test("a binding that an interface cannot take does not fall through to the global one", async () => {
  const operator = await configuring({ platform: "cer" });
  await operator.run("interface ethernet 1/1");
  await operator.refused("qos dscp decode-policy all-zero-map", "globally");
  await operator.run("vlan 5", "router-interface ve 1", "interface ve 1");
  await operator.refused("qos dscp decode-policy all-zero-map", "physical port");
  await operator.run("exit", "qos dscp decode-policy all-zero-map");
  expect(await operator.send("show qos-map binding global")).toBe("qos dscp decode-policy all-zero-map");
});
