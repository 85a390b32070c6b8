import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";
import { writeFiles } from "../../support/scratch.js";

test("a PolicySet has defaults, overrides and silence, and a new description is no change", async () => {
  const lab = await startLab();
  const project = new LabProject(lab);
  const acme = { port: "1/1", direction: "input", rate: "8144bps", burst: "1KB" };
  function declare(description: string, silence: string[]) {
    const policy = {
      version: 1,
      defaults: { ...lab.device, profiles: ["edge"] },
      profiles: { base: { rateLimits: { acme } }, edge: { profiles: ["base"], description } },
      devices: { pe1: { description, silence, rateLimits: { acme: { rate: "814400bps", description } } } },
    };
    writeFiles(project.folder, { "p.yaml": JSON.stringify(policy) });
    return project.declare(`
      new netiron.PolicySet("fleet", { path: "p.yaml" });
      new netiron.PortShaper("up", { device, ports: ["1/2"], rate: "1Gbps", description: "${description}" });`);
  }

  const first = await declare("one", []).run("up");
  expect(first.typed).toContain("rate-limit input 814400 8192");
  expect(first.output).toContain("BURST_BELOW_FRAME");

  const second = await declare("two", ["BURST_BELOW_FRAME"]).run("up");
  expect(second).toMatchObject({ ops: { "fleet-pe1": "same", up: "same" }, typed: [] });
  expect(second.output).not.toContain("BURST_BELOW_FRAME");
});
