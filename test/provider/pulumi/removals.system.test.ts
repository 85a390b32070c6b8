import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";
import { writeFiles } from "../../support/scratch.js";

test("a PolicySet that loses a device, and many deletes on one router, warn before the first line", async () => {
  const [lab, lost] = [await startLab(), await startLab({ config: "hostname pe2\n" })];
  const policy = (name: string, device: object) =>
    JSON.stringify({ version: 1, devices: { [name]: { ...device, wredProfiles: { bulk: { queueType: 0 } } } } });
  const program = (count: number) => `
    new netiron.PolicySet("fleet", { path: "policies" });
    for (let vlan = 1; vlan <= ${count}; vlan++) {
      new netiron.RateLimit("vlan" + vlan, { device, port: "1/1", direction: "input", vlan, rate: "1Mbps", burst: "1MB" });
    }`;
  const project = new LabProject(lab).declare(program(15));
  writeFiles(project.folder, {
    "policies/pe1.yaml": policy("pe1", lab.device),
    "policies/pe2.yaml": policy("pe2", lost.device),
  });
  expect((await project.run("up")).output).not.toContain("MASS_REMOVAL");

  // Each router refuses its first line, so a warning cannot have come after it.
  rmSync(join(project.folder, "policies/pe2.yaml"));
  lab.router.fault = lost.router.fault = (line) => (line === "configure terminal" ? "refuse" : undefined);
  const { stdout } = await project.declare(program(1)).fail("up");
  expect(stdout).toMatch(/MASS_REMOVAL.*pe2.*The PolicySet loses this device/);
  expect(stdout).toMatch(/MASS_REMOVAL.*pe1.*removes 1[1-4] of the router's 16 QoS objects/);
});
