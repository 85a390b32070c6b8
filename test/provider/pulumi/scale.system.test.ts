import { expect, onTestFinished, test, vi } from "vitest";
import { createProvider } from "../../../provider/pulumi/index.js";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";
import { writeFiles } from "../../support/scratch.js";

test("200 resources share one connection, one read and few saves", async () => {
  const lab = await startLab({ latencyMs: 20 });
  const project = new LabProject(lab).declare(`
    for (let vlan = 1; vlan <= 200; vlan++) {
      new netiron.RateLimit("vlan" + vlan, { device, port: "1/" + (1 + (vlan % 4)), direction: "input", vlan, rate: "10Mbps", burst: "64KB" });
    }`);

  expect(await project.run("preview")).toMatchObject({ connections: 1, reads: 1, saves: 0, typed: [] });

  const up = await project.run("up", "--parallel", "256");
  expect(up.connections).toBe(1);
  expect(up.saves).toBeLessThanOrEqual(20);
  expect(up.reads).toBe(up.saves + 1);
  expect(lab.router.startupConfig().match(/rate-limit input/g)).toHaveLength(200);
  console.info(`200 resources: ${up.saves} saves`);

  const again = await project.run("preview");
  expect(again).toMatchObject({ connections: 1, reads: 1 });
  expect(Object.values(again.ops)).toEqual(Array(200).fill("same"));

  expect((await project.run("destroy")).connections).toBe(1);
  expect(lab.router.startupConfig()).toBe(lab.first);
});

test("a PolicySet reads each router once, and stores nothing of its neighbours", async () => {
  const labs = await Promise.all([1, 2, 3].map(() => startLab()));
  const vlans = Object.fromEntries(Array.from({ length: 30 }, (_, row) => [100 + row, `${row + 1}Mbps`]));
  const rateLimitTables = { t: { port: "1/1", direction: "input", burst: "1MB", silence: ["UNKNOWN_VLAN"], vlans } };
  const devices = Object.fromEntries(labs.map(({ device }, index) => [`pe${index}`, { ...device, rateLimitTables }]));
  const project = new LabProject(labs[0]).declare('new netiron.PolicySet("fleet", { path: "p.yaml" });');
  writeFiles(project.folder, { "p.yaml": JSON.stringify({ version: 1, devices }) });

  const { output } = await project.run("up");
  expect(output).toContain("pe2: info RATE_ROUNDED: 10 more.");
  for (const { router } of labs) {
    expect(router.activity).toMatchObject({ connections: 1, configReads: 2, saves: 1 });
    expect(router.startupConfig().match(/rate-limit input/g)).toHaveLength(30);
  }
  const stored = Object.values(await project.state()).flatMap(({ inputs, outputs }) => [inputs, outputs]);
  expect(stored.map((values) => "readAhead" in values)).toEqual(Array(6).fill(false));
  expect(Object.values((await project.run("preview")).ops)).toEqual(["same", "same", "same"]);
});

test.each([
  ["right", 1],
  ["wrong", 0],
])("with the %s password, a check opens %i connection to the next router", async (password, connections) => {
  const [first, next] = [await startLab(), await startLab()];
  for (const [name, value] of Object.entries(first.env)) vi.stubEnv(name, value);
  if (password === "wrong") vi.stubEnv("NETIRON_PASSWORD", "wrong");
  onTestFinished(() => void vi.unstubAllEnvs());

  const provider = createProvider({ get: () => undefined });
  const inputs = (deviceName: string, { device }) => ({ format: 1, owner: `R::${deviceName}`, deviceName, device });
  const { failures } = await provider.check({}, { ...inputs("a", first), readAhead: [inputs("b", next)] });
  expect(failures).toHaveLength(1 - connections);
  await vi.waitUntil(() => next.router.activity.configReads === connections, { timeout: 60_000 });
  // Long enough for a connection that should not be there.
  await provider.check({}, inputs("c", await startLab()));
  expect(next.router.activity.connections).toBe(connections);
});
