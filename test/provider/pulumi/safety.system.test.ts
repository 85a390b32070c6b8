import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startLab, withLines } from "../../support/lab.js";
import { netiron } from "../../support/process.js";
import { LabProject } from "../../support/project.js";
import { writeFiles } from "../../support/scratch.js";

const policer = (device: string) =>
  `new netiron.RateLimit("a", { device: ${device}, port: "1/1", direction: "input", rate: "1Mbps", burst: "4KB" });`;

test("unsaved changes are a warning, save: false leaves them unsaved, and the log has no password", async () => {
  const lab = await startLab();
  const project = new LabProject(lab);
  project.env.NETIRON_LOG = join(project.folder, "netiron.log");
  lab.router.configure(["vlan 999"]);
  const unsaved = await project.declare(policer('new netiron.Device("pe2", { ...address, save: false })')).run("up");
  expect([unsaved.saves, unsaved.output.includes("UNSAVED"), lab.router.startupConfig()]).toEqual([
    0,
    false,
    lab.first,
  ]);

  const saved = await project.declare(policer("device").replace("1Mbps", "2Mbps")).run("up");
  expect([saved.saves, saved.output]).toEqual([1, expect.stringMatching(/UNSAVED_CHANGES.*vlan 999/)]);
  const log = readFileSync(project.env.NETIRON_LOG, "utf8");
  expect([log.includes("> write memory"), log.includes("s3cret")]).toEqual([true, false]);
  expect(JSON.stringify(await project.state())).not.toContain("s3cret");
});

test("a preview warns of a mass removal", async () => {
  const policers = Array.from({ length: 11 }, (_, index) => ` rate-limit input vlan-id ${index + 1} 8144 64000`);
  const lab = await startLab({ config: withLines(["interface ethernet 1/2", ...policers].join("\n")) });
  const project = new LabProject(lab).declare('new netiron.PolicySet("fleet", { path: "p.yaml" });');
  writeFiles(project.folder, {
    "p.yaml": JSON.stringify({ version: 1, devices: { pe1: { ...lab.device, prune: true, labels: { a: "b" } } } }),
  });
  expect((await project.run("preview")).output).toContain("warning MASS_REMOVAL");
});

test("up does not save what an interrupted apply has half made", async () => {
  const lab = await startLab();
  const project = new LabProject(lab).declare(policer("device"));
  const portClassifications = { c: { ports: ["1/2"], priority: 5, forcePriority: true } };
  writeFiles(project.folder, {
    "p.yaml": JSON.stringify({ version: 1, devices: { pe1: { ...lab.device, portClassifications } } }),
  });
  lab.router.fault = (line) => (/^(priority force|no priority)/.test(line) ? "refuse" : undefined);
  expect((await netiron(["apply", "p.yaml", "--yes"], { cwd: project.folder, env: lab.env })).code).toBe(3);
  lab.router.fault = undefined;

  expect((await project.run("up")).output).toContain("INTERRUPTED_RUN");
  expect(lab.router.startupConfig()).toContain("rate-limit input");
  expect(lab.router.startupConfig()).not.toContain("priority 5");
  expect(readdirSync(lab.env.NETIRON_STATE_DIR, { recursive: true }).join()).not.toMatch(/journal|lock/);
});
