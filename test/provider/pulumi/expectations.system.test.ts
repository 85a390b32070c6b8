import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";
import { writeFiles } from "../../support/scratch.js";

test("an Expectation is judged with the resources before it, and a broken one fails the preview", async () => {
  const lab = await startLab();
  const project = new LabProject(lab);
  const declare = (priority: number) =>
    project.declare(`
      const late = new Promise((resolve) => setTimeout(resolve, 500, ${priority}));
      new netiron.DecodeMap("voice", { device, field: "dscp", ports: ["1/1"], entries: [{ match: ["ef"], priority: late }] });
      new netiron.Expectation("first", { device, traffic: { in: "1/1", dscp: "ef" }, priority: 7 });`);

  expect((await declare(7).run("up")).ops).toEqual({ voice: "create", first: "create" });
  expect((await project.run("preview")).ops).toEqual({ voice: "same", first: "same" });

  const broken = await declare(6).attempt("preview");
  expect(broken.code).toBe(1);
  expect(broken.output).toMatch(/EXPECTATION_BROKEN.*The packets get priority 6, not 7/);

  await project.run("destroy");
  expect(lab.router.startupConfig()).toBe(lab.first);
});

test("a PolicySet's broken expectation stops an update before its first line", async () => {
  const project = new LabProject(await startLab()).declare(`new netiron.PolicySet("fleet", { path: "p.yaml" });`);
  const policy = readFileSync("examples/traffic/business.yaml", "utf8");
  writeFiles(project.folder, { "p.yaml": policy });
  await project.succeed("preview");

  writeFiles(project.folder, { "p.yaml": policy.replace("globex: { weight: 1", "globex: { weight: 6") });
  for (const operation of ["preview", "up"]) {
    const { code, output, ops } = await project.attempt(operation);
    expect([code, ops]).toEqual([1, {}]);
    expect(output).toMatch(/p.yaml:\d+: error EXPECTATION_BROKEN.*keeps 250 Mbit/);
  }
});
