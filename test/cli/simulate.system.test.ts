import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { asCer, baseConfig, withLines } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";

const page = readFileSync("docs/tasks/simulate.md", "utf8");
const [policy, traffic] = [...page.matchAll(/```yaml\n([^]*?)```/g)].map((match) => match[1]) as [string, string];

function simulate(line: string, files: Record<string, string> = {}) {
  const cwd = scratch({ "policy.yaml": policy, "traffic.yaml": traffic, ...files });
  return netiron(["simulate", ...line.split(" ")], { cwd });
}

async function json(line: string, files?: Record<string, string>) {
  const { code, stdout } = await simulate(`${line} --format json`, files);
  return { code, ...JSON.parse(stdout) };
}

test("the manual's example prints what the manual shows", async () => {
  const [, line, stdout] = /```console\n\$ netiron simulate (.*)\n([^]*?)```/.exec(page)!;
  expect(await simulate(line!)).toMatchObject({ code: 0, stdout, stderr: "" });
});

test("JSON has the flows of the file and then of the command line, each with its limit", async () => {
  const result = await json("policy.yaml --out 1/2 --offer out=1/3,inner-vlan=5,dp=2,rate=1G --traffic traffic.yaml");
  expect(result).toMatchObject({ code: 0, device: "pe1" });
  expect(result.flows).toMatchObject([
    { name: "voice", priority: 5, offeredBps: 50e6, deliveredBps: 50e6, loss: 0, limitedBy: null },
    { name: "backup", deliveredBps: 950e6, limitedBy: { position: { file: "policy.yaml", line: 9 } } },
    { name: null, out: "1/3", dropPrecedence: 2, deliveredBps: 1e9 },
  ]);
});

test("a running configuration takes the weights and the speed that it does not tell", async () => {
  const files = { "r.cfg": withLines("interface ethernet 1/13\n qos scheduler WRR0", asCer(baseConfig)) };
  const flows = "--offer priority=0,rate=1G --offer priority=1,rate=1G";
  const result = await json(`r.cfg --out 1/13 ${flows} --weights 1,3,1,1,1,1,1,1 --port-speed 100Mbps`, files);
  expect(result.flows).toMatchObject([{ deliveredBps: 25e6 }, { deliveredBps: 75e6 }]);
  expect(result.assumptions).toContainEqual(expect.stringContaining("weights 1, 3, 1"));
});

test("a packet-level run adds drops, delay and depth", async () => {
  const line = "policy.yaml --out 1/2 --traffic traffic.yaml";
  const { flows, run } = await json(`${line} --packets`);
  expect(flows[1].steadyBps).toBe(950e6);
  expect(flows[1].deliveredBps / 950e6).toBeCloseTo(1, 2);
  expect(flows[1].packets.tail).toBeGreaterThan(0);
  expect(flows[0].delay.maxSeconds).toBeLessThan(flows[1].delay.meanSeconds / 100);
  expect(run).toMatchObject({ seed: 1, isCutShort: false, queues: [{ path: "acme.q2" }, { path: "globex.q0" }] });

  const { stdout } = await simulate(`${line} --duration 50ms --seed 7`);
  expect(stdout).toContain("Packets, for 50 ms from an idle router, with seed 7:");
  expect(stdout).toMatch(/globex\.q0 on 1\/2 +\d+ KB +1023 KB +1024 KB/);
});

test("a run that meets its bound says so", async () => {
  const { assumptions } = await json("policy.yaml --out 1/2 --offer vlan=100,rate=100G --duration 60s");
  expect(assumptions).toContain("The run stopped at its bound of 5,000,000 packets, short of 60 s.");
});

test.each([
  ["--out 1/2", "No flow is offered"],
  ["--offer rate=1G", "Pass --out"],
  ["--out 1/9 --offer rate=1G", "no port 1/9"],
  ["--out 1/2 --offer vlan=100", "rate"],
  ["--out 1/2 --offer rate=1G,vlan", '"vlan" is not key=value'],
  ["--out 1/2 --offer rate=1G,rate=2G", "has rate twice"],
  ["--out 1/2 --offer rate=1G,priorty=5", '"priority"'],
  ["--out 1/2 --offer rate=1G,priority=8", "0 to 7"],
  ["--out 1/2 --offer rate=1G --duration 0", "such as 2s"],
  ["--out 1/2 --traffic none.yaml", "none.yaml"],
])("%s is refused", async (line, words) => {
  const refusal = { code: 1, stdout: "", stderr: expect.stringContaining(words) };
  expect(await simulate(`policy.yaml ${line}`)).toMatchObject(refusal);
});

test.each([
  ["version: 2\nflows: []\n", "NEWER_FORMAT", 1],
  ["- rate: 1G\n", "INVALID_VALUE", 1],
  ["version: 1\nflows:\n  - rate: 1G\n    vlan: 5000\n", "OUT_OF_RANGE", 4],
  ["version: 1\nflows:\n  - rate: 1G\n  - rate: 1G\n    in: 7/1\n", "INVALID_PORT", 5],
])("the traffic file %j is refused at its line", async (text, code, line) => {
  const result = await json("policy.yaml --out 1/2 --traffic t.yaml", { "t.yaml": text });
  expect(result).toMatchObject({ code: 1, diagnostics: [{ code, file: "t.yaml", line }] });
});
