import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";

test("a Device's limit refuses the resource that oversells a port", async () => {
  const project = new LabProject(await startLab());
  const refused = await project
    .declare(
      `const pe2 = new netiron.Device("pe2", { ...address, maxOversubscription: 1 });
      for (const vlan of [100, 200])
        new netiron.RateLimit("v" + vlan, { device: pe2, port: "1/1", direction: "input", vlan, rate: "6Gbps", burst: "1MB" });`,
    )
    .fail("preview");
  expect(refused.output).toMatch(/OVERSOLD.*port 1\/1 would be sold 1\.20 times/);
});
