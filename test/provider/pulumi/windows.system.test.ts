import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";
import { writeFiles } from "../../support/scratch.js";
import { closedWindowText } from "../../support/windows.js";

const acme = (rate: string) => ({ port: "1/1", direction: "input", rate, burst: "4KB" });

test("a Device's window stops an update and a delete, and changing it touches nothing", async () => {
  const project = new LabProject(await startLab());
  const declare = (window: string, rate: string) =>
    project.declare(`
      const pe2 = new netiron.Device("pe2", { ...address, window: "${window}" });
      new netiron.RateLimit("a", { device: pe2, ...${JSON.stringify(acme(rate))} }, { replaceOnChanges: ["device"] });`);
  project.env.NETIRON_OUTSIDE_WINDOW = "pe1,pe2";
  expect((await declare(closedWindowText(), "10Mbps").run("up")).saves).toBe(1);
  project.env.NETIRON_OUTSIDE_WINDOW = "pe1";
  const shorter = closedWindowText().replace("04:00", "03:00");
  expect(await declare(shorter, "10Mbps").run("up")).toMatchObject({ ops: { a: "same" }, typed: [] });

  const refused = await declare(shorter, "1Mbps").fail("up");
  expect(refused).toMatchObject({ typed: [], output: expect.stringMatching(/error OUTSIDE_WINDOW/) });
  expect(refused.output).toContain("warning RATE_CUT");
  expect(await project.fail("destroy")).toMatchObject({ typed: [], output: expect.stringContaining("OUTSIDE_WINDOW") });
});

test("a PolicySet keeps to its devices' windows", async () => {
  const lab = await startLab();
  const project = new LabProject(lab).declare('new netiron.PolicySet("fleet", { path: "p.yaml" });');
  const pe1 = { ...lab.device, window: [closedWindowText()], rateLimits: { acme: acme("1Mbps") } };
  writeFiles(project.folder, { "p.yaml": JSON.stringify({ version: 1, guards: {}, devices: { pe1 } }) });
  expect(await project.fail("up")).toMatchObject({
    typed: [],
    output: expect.stringContaining("error OUTSIDE_WINDOW"),
  });
});
