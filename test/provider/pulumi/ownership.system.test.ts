import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";

const policer = (name: string, args = "") =>
  `new netiron.RateLimit("${name}", { device, port: "1/1", direction: "input", vlan: 100, rate: "100Mbps", burst: "1MB", ${args} });`;
const POLICER_LINE = "rate-limit input vlan-id 100 99992032 8388608";

test("a renamed or replaced resource that names the same object keeps it", async () => {
  const lab = await startLab();
  const program = (prefix: string) => `
    ${policer(`${prefix}-acme`)}
    new netiron.DecodeMap("${prefix}-in", { device, name: "in", field: "pcp", ports: ["1/1"], entries: [{ match: [5], priority: 7 }] });
    new netiron.EncodePolicy("${prefix}-out", { device, field: "pcp", builtIn: "5P3D", ports: ["1/2"], disabledPorts: ["1/4"] });
    new netiron.PolicyMap("${prefix}-gold", { device, name: "gold", cir: "10Mbps", cbs: "64KB" });
    new netiron.WredProfile("${prefix}-bulk", { device, queueType: 1 });
    new netiron.HqosPolicy("${prefix}-tree", { device, name: "tree", ports: ["1/3"], children: { acme: { vlan: 100 } } });`;
  const project = new LabProject(lab).declare(program("old"));
  await project.run("up");
  const wanted = lab.router.runningConfig();

  const renamed = await project.declare(program("new")).run("up");
  expect(renamed).toMatchObject({
    ops: { "old-acme": "delete", "new-acme": "create", "old-tree": "delete" },
    typed: [],
  });
  expect(Object.keys(await project.state()).filter((name) => name.startsWith("new-"))).toHaveLength(6);

  const replaced = await project.run(
    "up",
    "--replace",
    "urn:pulumi:dev::lab::pulumi-nodejs:dynamic/netiron:RateLimit::new-acme",
  );
  expect(replaced).toMatchObject({ ops: { "new-acme": "delete-replaced" }, typed: [] });
  expect(lab.router.runningConfig()).toBe(wanted);

  await project.run("destroy");
  expect(lab.router.runningConfig()).toBe(lab.first);
});

test("objects get new names on the router while others use them", async () => {
  const lab = await startLab();
  const program = (suffix: string) => `
    const map = new netiron.PolicyMap("map", { device, name: "gold-${suffix}", cir: "10Mbps", cbs: "64KB" });
    new netiron.RateLimit("acme", { device, port: "1/1", direction: "input", policyMap: map });
    new netiron.DecodeMap("in-${suffix}", { device, field: "pcp", ports: ["1/1"], entries: [{ match: [5], priority: 7 }] });
    new netiron.HqosPolicy("tree-${suffix}", { device, ports: ["1/3"], children: { acme: { vlan: 100 } } });`;
  const project = new LabProject(lab).declare(program("v1"));
  await project.run("up");
  const before = lab.router.runningConfig();
  const { stdout } = await project.declare(program("v2")).run("up");
  expect(stdout).toContain("BINDING_REPLACED");
  expect(lab.router.runningConfig()).toBe(before.replaceAll("-v1", "-v2"));
});

test("an equal object is adopted, and a different one only with adopt", async () => {
  const lab = await startLab();
  lab.router.configure(["interface ethernet 1/1", POLICER_LINE, "rate-limit input vlan-id 200 814400 64000"]);
  const project = new LabProject(lab).declare(policer("acme"));
  expect(await project.run("up")).toMatchObject({ ops: { acme: "create" }, typed: ["write memory"] });
  expect(lab.router.startupConfig()).toContain(POLICER_LINE);

  const refused = await project.declare(policer("acme") + policer("globex", "vlan: 200")).fail("up");
  expect(refused.output).toMatch(/OBJECT_EXISTS.*vlan-id 200 814400 64000/);
  expect(refused.output).toContain("adopt: true");
  expect(refused.typed).toEqual([]);

  const moved = await project.declare(policer("acme", "vlan: 200")).fail("up");
  expect(moved).toMatchObject({ output: expect.stringContaining("OBJECT_EXISTS"), typed: [] });

  await project.declare(policer("acme") + policer("globex", "vlan: 200, adopt: true")).run("up");
  expect(lab.router.startupConfig()).toContain("rate-limit input vlan-id 200 99992032 8388608");
});

test("two owners of one policer fail in preview, also through two devices", async () => {
  const project = new LabProject(await startLab());
  const result = await project
    .declare(policer("acme") + policer("twin", 'device: new netiron.Device("again", address)'))
    .fail("preview");
  expect(result.output).toMatch(
    /TWO_OWNERS.*input policer for VLAN 100 on 1\/1 is also declared by RateLimit "(acme|twin)"/,
  );
  expect(result.typed).toEqual([]);
});

test("ACL policers and strict children keep the order of the program", async () => {
  const lab = await startLab();
  const program = (acls: number[]) => `
    for (const acl of [${acls}]) {
      // The first one is the last to be ready.
      const rate = new Promise((resolve) => setTimeout(resolve, acl === ${acls[0]} ? 1500 : 0, "1Mbps"));
      new netiron.RateLimit("acl" + acl, { device, port: "1/1", direction: "input", acl, rate, burst: "64KB" });
    }
    new netiron.HqosPolicy("tree", { device, ports: ["1/3"], scheduler: "strict",
      children: pulumi.output({ zulu: { vlan: 100 }, alpha: { vlan: 200 } }) });`;
  const order = () => [...lab.router.runningConfig().matchAll(/access-group (\d+)/g)].map(([, acl]) => Number(acl));
  const project = new LabProject(lab);

  await project.declare(program([30, 10])).run("up");
  expect(order()).toEqual([30, 10]);
  expect(lab.router.runningConfig()).toMatch(/zulu scheduler-input 7[^]*alpha scheduler-input 6/);

  await project.declare(program([10, 20, 30])).run("up");
  expect(order()).toEqual([10, 20, 30]);
  expect(Object.values((await project.run("preview")).ops)).toEqual(Array(4).fill("same"));
});

test("an ACL policer that is checked while its predecessor is being sent still ends behind it", async () => {
  const lab = await startLab({ latencyMs: 300 });
  const program = (middle: string) => `
    const limit = (acl, rate) => new netiron.RateLimit("acl" + acl, { device, port: "1/1", direction: "input", acl, rate, burst: "64KB" });
    const first = limit(10, "1Mbps");
    ${middle}
    limit(30, first.urn.apply(() => new Promise((resolve) => setTimeout(resolve, 1000, "1Mbps"))));`;
  const project = new LabProject(lab);
  await project.declare(program("")).run("up");
  await project.declare(program('limit(20, "1Mbps");')).run("up");
  expect(lab.router.startupConfig().match(/(?<=access-group )\d+/g)).toEqual(["10", "20", "30"]);
});

test("a new address keeps the router's QoS, and another device takes the resource along", async () => {
  const [lab, other] = [await startLab(), await startLab({ config: "hostname pe2\n" })];
  const project = new LabProject(lab).declare(policer("acme"));
  await project.run("up");

  const alias = await project
    .declare(policer("acme", 'device: new netiron.Device("alias", { ...address, host: "localhost" })'))
    .run("up");
  expect(alias).toMatchObject({ ops: { acme: "delete-replaced" }, typed: [] });
  expect(lab.router.runningConfig()).toContain(POLICER_LINE);

  const readdressed = await project.declare(policer("acme", 'device: new netiron.Device("alias", address)')).run("up");
  expect(readdressed).toMatchObject({ ops: { acme: "update" }, typed: [] });
  expect(readdressed.stdout).toContain("ADDRESS_CHANGED");

  await project
    .declare(policer("acme", `device: new netiron.Device("pe2", ${JSON.stringify(other.device)})`))
    .run("up");
  expect(other.router.runningConfig()).toContain(POLICER_LINE);
  expect(lab.router.runningConfig()).toBe(lab.first);
});
