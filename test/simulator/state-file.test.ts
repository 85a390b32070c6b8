import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { SimulatedRouter, SimulatorError } from "../../simulator/router.js";
import { configuring, logIn } from "./operator.js";

let folder: string;
let stateFile: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "netiron-state-"));
  stateFile = join(folder, "router.json");
});

afterEach(() => rmSync(folder, { recursive: true }));

test("each line is in the file by the time its prompt comes", async () => {
  const nested = join(folder, "lab", "pe1", "router.json");
  const router = new SimulatedRouter({ stateFile: nested, platform: "cer", config: "hostname pe1" });
  const operator = await logIn(router, { enablePassword: "s3cret" });
  await operator.run("enable s3cret", "configure terminal", "vlan 5", "write memory", "vlan 6");

  const restarted = new SimulatedRouter({ stateFile: nested, config: "hostname ignored" });
  expect(restarted.runningConfig()).toMatch(/T183[^]*vlan 6[^]*pe1/);
  expect(restarted.startupConfig()).toContain("vlan 5");
  expect(restarted.startupConfig()).not.toContain("vlan 6");
  expect(readFileSync(nested, "utf8")).not.toContain("s3cret");
});

test("a version 1 file opens", () => {
  const running = "ver V5.6.0T163\nmodule 2 ni-xmr-4-port-10g\nhostname old\nend\n";
  writeFileSync(stateFile, JSON.stringify({ version: 1, platform: "xmr", running, startup: running }));
  expect(new SimulatedRouter({ stateFile }).runningConfig()).toContain("hostname old");
});

function writeState(running: string): void {
  writeFileSync(stateFile, JSON.stringify({ version: 1, platform: "mlx", running, startup: running }));
}

test("a stored line that was only text becomes a setting", () => {
  writeState("interface ethernet 1/1\n qos shaper 2000000000\n");
  const router = new SimulatedRouter({ stateFile });
  expect(router.runningConfig()).toContain(" qos shaper 2002083173\n");
  router.configure(["interface ethernet 1/1", "no qos shaper 2002083173"]);
  expect(router.runningConfig()).not.toContain("shaper");
});

test("a stored line that would be refused stays text, and holds its policy map", async () => {
  const refusable = [
    "vlan 5\n ip multicast policy-map ghost 1",
    "cpu-port\n shaper 5",
    "interface ethernet 1/1\n rate-limit output access-group 400 policy-map gold",
    "interface ethernet 9/1\n priority 3",
    "access-list 100 permit ip any any priority 9",
  ];
  writeState(["policy-map gold", ...refusable].join("\n"));
  const router = new SimulatedRouter({ stateFile });
  const operator = await configuring(router);
  await operator.refused("no policy-map gold", "in use");
  await operator.run("end");
  operator.stream.write("reload\r");
  await operator.closed;
  for (const text of refusable) expect(router.runningConfig()).toContain(text);
});

test("a mode outlives another router's change, unless its subject is gone", async () => {
  const operator = await configuring({ stateFile });
  await operator.run("interface ethernet 1/1");
  new SimulatedRouter({ stateFile }).configure(["vlan 7"]);
  await operator.run("priority 3", "vlan 7");
  expect(await operator.lines("priority")).toEqual([" priority 3"]);
  new SimulatedRouter({ stateFile }).configure(["no vlan 7"]);
  await operator.refused("priority 4", "vlan 7 is not configured");
});

test("another router's change is seen before the next command", async () => {
  const operator = await configuring({ stateFile });
  await operator.run("policy-map gold");
  new SimulatedRouter({ stateFile }).configure(["vlan 7", "no policy-map gold"]);
  await operator.refused("cir 8144 cbs 2000", "does not exist");
  await operator.run("vlan 8");
  expect(await operator.lines("^vlan")).toEqual(["vlan 7", "vlan 8"]);
});

test.each(["", "qos-mapping"])("a restart does not change what removing the last map leaves: %j", (config) => {
  const router = new SimulatedRouter({ stateFile, config });
  const before = router.runningConfig();
  router.configure(["qos-mapping", "pcp decode-map a"]);
  new SimulatedRouter({ stateFile }).configure(["qos-mapping", "no pcp decode-map a"]);
  expect(router.runningConfig()).toBe(before);
});

test.each([
  ["", /not JSON/],
  ["null", /no "version"/],
  ['{"version": 2}', /version 2.*Upgrade/],
  ['{"version": 1, "platform": "mlx"}', /"running"/],
  ['{"version": 1, "platform": "mlx", "running": "cir 5", "startup": ""}', /line 1 of .* state file/],
])("%j is reported and left alone", async (content, message) => {
  const operator = await configuring({ stateFile });
  writeFileSync(stateFile, content);
  expect(() => new SimulatedRouter({ stateFile })).toThrow(SimulatorError);
  expect(() => new SimulatedRouter({ stateFile })).toThrow(message);
  for (const line of ["vlan 5", "write memory"]) expect(await operator.send(line)).toMatch(message);
  expect(readFileSync(stateFile, "utf8")).toBe(content);
});

test("options may not contradict the file", () => {
  const modules = { 3: "br-mlx-8-port-10g-x" };
  new SimulatedRouter({ stateFile, modules });
  expect(() => new SimulatedRouter({ stateFile, platform: "mlx", modules })).not.toThrow();
  expect(() => new SimulatedRouter({ stateFile, platform: "xmr" })).toThrow(/platform mlx, not xmr/);
  expect(() => new SimulatedRouter({ stateFile, modules: { 1: modules[3] } })).toThrow(/has modules 3=/);
});

test("a path that cannot be a file is an error", () => {
  expect(() => new SimulatedRouter({ stateFile: folder })).toThrow(/Cannot read state file/);
});
