import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linkPackages } from "../../scripts/stage.js";
import { SimulatedRouter } from "../../simulator/router.js";
import { netiron, run } from "../support/process.js";
import { Project } from "../support/project.js";
import { scratch, writeFiles } from "../support/scratch.js";

function example(name: string) {
  const folder = scratch();
  cpSync(`examples/${name}`, folder, { recursive: true, filter: (path) => !/node_modules|\.simulator/.test(path) });
  linkPackages(folder);
  const saved = (device: string) =>
    new SimulatedRouter({ stateFile: join(folder, `.simulator/${device}.json`) }).startupConfig();
  const edit = (file: string, from: string | RegExp, to: string) =>
    writeFiles(folder, { [file]: readFileSync(join(folder, file), "utf8").replace(from, to) });
  return { project: new Project(folder), folder, saved, edit };
}

test("the demo applies the example stack over SSH, shows the router, and then changes nothing", async () => {
  const { code, stdout, output } = await run(process.execPath, ["build/scripts/demo.js"]);
  expect(code, output).toBe(0);
  const [, first, router, second] = stdout.split(/^=== /m);
  expect(first).toContain("+ 9 created");
  expect(output).not.toMatch(/warning [A-Z_]+/);
  for (const line of [
    "dscp decode-map voice-in",
    "pcp encode-map core-out",
    "rate-limit input vlan-id 100",
    "wred enable",
    "hqos service-policy output business",
  ]) {
    expect(router).toContain(line);
  }
  expect(second).toContain("9 unchanged");
  expect(second).toContain("saves");
});

test("the example stack runs on the simulator in process, which its state file carries from run to run", async () => {
  const { project, saved } = example("stack");
  const { stdout, output } = await project.succeed("up");
  expect(stdout).toContain("acmeRateBps: 99992032");
  expect(output).not.toMatch(/warning [A-Z_]+/);
  expect(saved("pe1")).toContain("hqos-map east.acme match vlan 100");
  expect(new Set(Object.values((await project.succeed("preview")).ops))).toEqual(new Set(["same"]));
  await project.succeed("destroy");
  expect(saved("pe1")).toBe(
    new SimulatedRouter({ config: readFileSync("examples/stack/pe1.cfg", "utf8") }).startupConfig(),
  );
});

test("PolicySet applies the example repo, and removes what is taken out of it", async () => {
  const { project, folder, saved, edit } = example("policy-repo");
  expect((await project.succeed("up")).ops).toEqual({ "fleet-pe1": "create", "fleet-access1": "create" });
  expect(saved("pe1")).toContain("hqos-map globex shaper-rate 20000");
  expect(saved("access1")).toContain("rate-limit output 2000000000 67108864");
  expect(await netiron(["drift", "policies"], { cwd: folder })).toMatchObject({ code: 0 });
  expect(JSON.stringify(await project.state())).not.toContain(folder);

  const byHand = ["interface ethernet 2/5", "rate-limit input 814400 64000"];
  new SimulatedRouter({ stateFile: join(folder, ".simulator/pe1.json") }).configure(byHand);
  edit("policies/devices/pe1.yaml", "version: 1", "# Moves every line down.\nversion: 1");
  expect((await project.succeed("preview")).ops).toEqual({ "fleet-pe1": "same", "fleet-access1": "same" });

  edit("policies/devices/pe1.yaml", /^ +ntp:.*\n/m, "");
  edit("policies/devices/pe1.yaml", /\n +hqosPolicies:[^]*/, "");
  rmSync(join(folder, "policies/devices/access1.yaml"));
  expect((await project.succeed("up")).ops).toEqual({ "fleet-pe1": "update", "fleet-access1": "delete" });
  expect(saved("pe1")).not.toMatch(/hqos|access-group/);
  expect(saved("pe1")).toContain("vlan-id 100 policy-map gold");
  expect(saved("pe1")).toContain(byHand[1]);
  expect(saved("access1")).not.toMatch(/rate-limit|policy-map|qos/);

  edit("policies/devices/pe1.yaml", "platform: mlx\n", "platform: mlx\n    prune: true\n");
  await project.succeed("up");
  expect(saved("pe1")).not.toContain(byHand[1]);
});

test("PolicySet points at the file and line of a mistake", async () => {
  const { project, edit } = example("policy-repo");
  edit("policies/devices/pe1.yaml", "burst: 64KB", "brust: 64KB");
  const misspelt = await project.attempt("preview");
  expect(misspelt.code).toBe(1);
  expect(misspelt.output).toMatch(/policies\/devices\/pe1.yaml:\d+:\d+: error UNKNOWN_KEY[^]*Did you mean "burst"/);

  edit("policies/devices/pe1.yaml", "brust: 64KB", "burst: 64KB");
  edit("policies/devices/pe1.yaml", "ports: [1/2]", "ports: [1/9]");
  const noSuchPort = await project.attempt("preview");
  expect(noSuchPort.code).toBe(1);
  expect(noSuchPort.output).toMatch(/policies\/devices\/pe1.yaml:\d+: error UNKNOWN_PORT/);
});

test.each([
  ["policy-repo", "policies"],
  ["engine", "policy.yaml"],
])("examples/%s plans, applies and shows no drift, all without a warning", async (name, policy) => {
  const { folder: cwd } = example(name);
  for (const args of [["validate"], ["plan"], ["apply", "--yes"], ["drift"]]) {
    const { code, output } = await netiron([...args, policy], { cwd });
    expect(code, output).toBe(0);
    expect(output).not.toMatch(/warning [A-Z_]+/);
  }
});

test("the first plan of the example repo has no notes before it", async () => {
  const { stderr } = await netiron(["plan", "policies"], { cwd: example("policy-repo").folder });
  expect(stderr.split("\n").filter((line) => !/^(\[\d\/2\] \w+: read)?$/.test(line))).toEqual([]);
});
