import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";
import { writeFiles } from "../../support/scratch.js";

const program = (prefix: string) => `
  for (const vlan of [100, 200, 300]) {
    new netiron.RateLimit("${prefix}" + vlan, { device, port: "1/1", direction: "input", vlan, rate: "1Mbps", burst: "1MB" });
  }`;

const secondCopy = `${pathToFileURL(resolve("dist/provider/pulumi/index.js")).href}?copy`;

test("resources with other texts of the shim, or another copy of the package, share claims and the connection", async () => {
  const lab = await startLab();
  const project = new LabProject(lab).declare(program("old"));
  await project.run("up");
  const wanted = lab.router.runningConfig();

  const rewrites: Record<string, (shim: string) => string> = {
    old100: (shim) => shim.replaceAll("\n", "\r\n"),
    old200: (shim) => shim.replace("pulumi-netiron/provider", secondCopy),
  };
  const state = JSON.parse(await project.pulumi("stack", "export"));
  for (const [name, rewrite] of Object.entries(rewrites)) {
    const { inputs, outputs } = state.deployment.resources.find(({ urn }: { urn: string }) => urn.endsWith(name));
    expect(rewrite(inputs.__provider)).not.toBe(inputs.__provider);
    inputs.__provider = outputs.__provider = rewrite(inputs.__provider);
  }
  writeFiles(project.folder, { "state.json": JSON.stringify(state) });
  await project.pulumi("stack", "import", "--file", "state.json");

  const renamed = await project.declare(program("new")).run("up");
  expect(renamed).toMatchObject({ ops: { old100: "delete", old200: "delete" }, typed: [], connections: 1 });
  expect(lab.router.startupConfig()).toBe(wanted);

  await project.pulumi("stack", "import", "--file", "state.json");
  expect(await project.run("destroy")).toMatchObject({ connections: 1 });
  expect(lab.router.startupConfig()).toBe(lab.first);
});
