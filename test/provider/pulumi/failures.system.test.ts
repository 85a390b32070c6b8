import { expect, test } from "vitest";
import { login, startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";

/** A resource whose outputs are unknown until it is created. */
const later = `
  const source = new netiron.WredProfile("source", { device, queueType: 2 });
  const later = (value) => source.configuration.apply(() => value);`;

const policers = (rate: string) => `
  for (const vlan of [100, 200, 300]) {
    new netiron.RateLimit("vlan" + vlan, { device, port: "1/1", direction: "input", vlan, rate: "${rate}", burst: "1MB" });
  }`;

test("inputs that are unknown in a preview pass it, and are applied by up", async () => {
  const lab = await startLab();
  const project = new LabProject(lab).declare(`${later}
    const gold = new netiron.PolicyMap("gold", { device, cir: later("10Mbps"), cbs: "64KB" });
    new netiron.RateLimit("acme", { device, port: "1/1", direction: "input", vlan: 100, policyMap: gold });
    new netiron.RateLimit("globex", { device, port: later("1/1"), direction: "input", vlan: later(200), rate: "1Mbps", burst: "1MB" });
    new netiron.DecodeMap("in", { device, field: "dscp", entries: later([{ match: ["ef"], priority: 7 }]) });
    new netiron.HqosPolicy("tree", { device, ports: ["1/3"], children: { acme: { vlan: 100, rate: later("20Mbps") } } });
    const moving = new netiron.Device("moving", { ...address, port: later(address.port) });
    new netiron.WredProfile("bulk", { device: moving, queueType: 0 });`);

  const preview = await project.run("preview");
  expect(preview.typed).toEqual([]);
  expect(Object.values(preview.ops)).toEqual(Array(7).fill("create"));
  expect(preview.stdout).toContain('PolicyMap "gold": its commands depend on values that are not known yet');
  expect(preview.stdout).toContain("rate-limit input vlan-id 100 policy-map gold");
  expect(preview.stdout).not.toMatch(/warning|cir /);

  await project.run("up");
  for (const line of [
    "cir 9992688",
    "vlan-id 200 993568",
    "dscp-value 46",
    "shaper-rate 20000",
    "queue-type 0 wred enable",
  ]) {
    expect(lab.router.startupConfig()).toContain(line);
  }
});

test("HQoS on a -D module fails in preview with nothing sent, even while its rate is unknown", async () => {
  const project = new LabProject(await startLab()).declare(`${later}
    new netiron.HqosPolicy("tree", { device, ports: ["3/1", "1/7"], rate: later("1Gbps"), children: { acme: { vlan: 100, weight: 65 } } });`);
  const { output, typed } = await project.fail("preview");
  expect(output).toMatch(/UNSUPPORTED_MODULE.*Port 3\/1 is on module NI-MLX-10Gx8-D/);
  expect(output).toMatch(/LAG_SECONDARY_PORT.*1\/7/);
  expect(output).toMatch(/children.acme.weight is 65, but must be 1 to 64/);
  expect(typed).toEqual([]);
});

test("after a refused command, state and router agree, and the next up converges", async () => {
  const lab = await startLab();
  const { router } = lab;
  const project = new LabProject(lab);
  const expectAgreement = async () => {
    const stored = Object.values(await project.state()).map(({ outputs }) => outputs.configuration[1]);
    expect(stored.sort()).toEqual(router.runningConfig().match(/^ rate-limit.*/gm) ?? []);
    expect(router.startupConfig()).toBe(router.runningConfig());
  };

  for (const [rate, sent] of [
    ["100Mbps", "99992032"],
    ["500Mbps", "499992736"],
  ] as const) {
    router.fault = (line) => (line.startsWith(`rate-limit input vlan-id 200 ${sent}`) ? "refuse" : undefined);
    const { output } = await project.declare(policers(rate)).fail("up");
    expect(output).toContain(
      `The router refused "rate-limit input vlan-id 200 ${sent} 8388608" under "interface ethernet 1/1"`,
    );
    expect(router.runningConfig()).not.toContain(`vlan-id 200 ${sent}`);
    await expectAgreement();

    router.fault = undefined;
    await project.run("up");
    expect(router.runningConfig().split(sent)).toHaveLength(4);
    await expectAgreement();
  }
});

test("a change that could not be saved stays in the state, and the next up saves it", async () => {
  const lab = await startLab();
  lab.router.fault = (line) => (line === "write memory" ? "refuse" : undefined);
  const project = new LabProject(lab).declare('new netiron.WredProfile("bulk", { device, queueType: 0 });');
  expect((await project.fail("up")).output).toMatch(/NEEDS_ATTENTION[^]*write memory/);
  expect(Object.keys(await project.state())).toEqual(["bulk"]);

  lab.router.fault = undefined;
  expect(await project.run("up")).toMatchObject({ typed: ["write memory"] });
  expect(lab.router.startupConfig()).toContain("qos queue-type 0 wred enable");
  expect((await project.run("preview")).ops).toEqual({ bulk: "same" });
});

test("a delete that could not be saved is saved by its retry", async () => {
  const lab = await startLab();
  const project = new LabProject(lab).declare(policers("1Mbps"));
  await project.run("up");
  lab.router.fault = (line) => (line === "write memory" ? "refuse" : undefined);
  await project.fail("destroy");
  lab.router.fault = undefined;
  await project.run("destroy");
  expect(lab.router.startupConfig()).toBe(lab.first);
});

test("an update that could not be undone is completed by the next up", async () => {
  const lab = await startLab();
  const map = (name: string) => `new netiron.DecodeMap("map", { device, name: "${name}", field: "pcp", ports: ["1/1"],
    entries: [{ match: [4], priority: 6 }, { match: [5], priority: 7 }] });`;
  const project = new LabProject(lab).declare(map("v1"));
  await project.run("up");
  const before = lab.router.runningConfig();

  lab.router.fault = (line) => (/^pcp-value 5|^no pcp decode-map/.test(line) ? "refuse" : undefined);
  expect((await project.declare(map("v2")).fail("up")).output).toMatch(/NEEDS_ATTENTION[^]*no pcp decode-map v2/);
  lab.router.fault = undefined;
  await project.run("up");
  expect(lab.router.startupConfig()).toBe(before.replaceAll("v1", "v2"));
});

test("the retry of an interrupted replacement keeps the object", async () => {
  const lab = await startLab();
  const acme =
    'const acme = new netiron.RateLimit("acme", { device, port: "1/1", direction: "input", rate: "1Mbps", burst: "1MB" });';
  const project = new LabProject(lab).declare(acme);
  await project.run("up");

  lab.router.fault = (line) => (line.endsWith("wred enable") ? "refuse" : undefined);
  project.declare(`${acme} new netiron.WredProfile("bulk", { device, queueType: 0 }, { dependsOn: [acme] });`);
  expect(
    (await project.attempt("up", "--replace", "urn:pulumi:dev::lab::pulumi-nodejs:dynamic/netiron:RateLimit::acme"))
      .code,
  ).toBe(1);
  lab.router.fault = undefined;
  await project.run("up");
  expect(lab.router.startupConfig()).toMatch(/wred enable[^]*rate-limit input 993568/);
});

test("credentials come from the stack's secrets, the environment wins, and neither is printed or stored", async () => {
  const lab = await startLab();
  const project = new LabProject(lab).declare(policers("1Mbps"));
  Object.assign(project.env, { NETIRON_PASSWORD: undefined, NETIRON_ENABLE_PASSWORD: undefined });
  expect((await project.fail("preview")).output).toContain("NO_CREDENTIALS");

  await project.pulumi("config", "set", "--secret", "netiron:password", "stale-s3cret");
  await project.pulumi("config", "set", "--secret", "netiron:enablePassword.pe1", login.enablePassword);
  const refused = await project.fail("preview");
  expect(refused.output).toMatch(/LOGIN_FAILED[^]*To override it, set NETIRON_PASSWORD\./);

  project.env.NETIRON_PASSWORD_PE1 = login.password;
  const { output } = await project.run("up");
  expect(refused.output + output + JSON.stringify(await project.state())).not.toContain("s3cret");

  const inProgram = await project
    .declare(
      `new netiron.WredProfile("bulk", { queueType: 0,
    device: new netiron.Device("pe2", { ...address, password: "typed-s3cret" }) });`,
    )
    .fail("up");
  expect(inProgram.output).toContain("CREDENTIAL_IN_POLICY");
  expect(inProgram.output + (await project.pulumi("stack", "export", "--show-secrets"))).not.toContain("typed-s3cret");
});
