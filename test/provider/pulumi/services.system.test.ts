import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";
import { writeFiles } from "../../support/scratch.js";

test("a PolicySet applies a billing export, and does not cease those whom a cut one lacks", async () => {
  const lab = await startLab();
  const project = new LabProject(lab);
  const policy = {
    version: 1,
    devices: { pe1: lab.device },
    tariffs: { gold: { input: { rate: "100Mbps", burst: "50ms" } } },
    serviceSources: [{ csv: "billing.csv" }],
  };
  function declare(count: number) {
    const rows = [1, 2, 3, 4].slice(0, count).map((port) => `C${port},pe1,1/${port},100,gold,Firm ${port}\n`);
    const billing = `id,device,port,vlan,tariff,customer\n${rows.join("")}`;
    writeFiles(project.folder, { "p.yaml": JSON.stringify(policy), "billing.csv": billing });
    return project.declare(`new netiron.PolicySet("fleet", { path: "p.yaml" });`);
  }
  const policers = () => lab.router.startupConfig().match(/rate-limit input vlan-id 100 99992032 5000000/g);

  await declare(4).run("up");
  expect(policers()).toHaveLength(4);
  expect(JSON.stringify(await project.state())).not.toContain(project.folder);

  const cut = await declare(2).attempt("up");
  expect(cut.code).toBe(1);
  expect(cut.output).toMatch(/SERVICES_VANISHED.*2 services have vanished.*"C3"[^]*NETIRON_ALLOW_MASS_REMOVAL=true/);
  expect(policers()).toHaveLength(4);

  writeFiles(project.folder, { "p.yaml": JSON.stringify({ ...policy, serviceSources: undefined }) });
  const sourceless = await project.attempt("preview");
  expect(sourceless.output).toMatch(/SERVICES_VANISHED.*4 services have vanished[^]*no serviceSources is missing/);

  await declare(3).run("up");
  expect(policers()).toHaveLength(3);
});
