import { expect, test } from "vitest";
import { startLab } from "../support/lab.js";
import { LabProject } from "../support/project.js";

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
