import { expect, test } from "vitest";
import { login, startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";

// One stack with a resource of each type goes through every stage, and each stage is checked for each resource.

const resources = [
  {
    name: "voice-in",
    declare: (later: boolean) => `new netiron.DecodeMap("voice-in", { device, field: "dscp", ports: ["1/1"],
      entries: [{ match: ["ef", 40], priority: ${later ? 6 : 7}, dropPrecedence: 0 }] });`,
    created: "dscp-value 40 46 to priority 7",
    updated: "dscp-value 40 46 to priority 6",
    edit: ["qos-mapping", "dscp decode-map voice-in", "dscp-value 10 to priority 5"],
    edited: "dscp-value 10 to priority 5",
    removal: [
      "interface ethernet 1/1",
      "no qos dscp decode-policy voice-in",
      "qos-mapping",
      "no dscp decode-map voice-in",
    ],
  },
  {
    name: "core-out",
    declare: (later: boolean) => `new netiron.EncodePolicy("core-out", { device, field: "dscp", ports: ["1/2"],
      entries: [{ priority: 7, value: "${later ? "cs6" : "ef"}" }] });`,
    created: "to dscp-value 46",
    updated: "to dscp-value 48",
    edit: ["interface ethernet 1/5", "qos dscp encode-policy core-out"],
    edited: "interface ethernet 1/5",
    removal: [
      "interface ethernet 1/2",
      "qos dscp encode-policy off",
      "no qos dscp encode-policy core-out",
      "qos-mapping",
      "no dscp encode-map core-out",
    ],
  },
  {
    name: "acme",
    declare: (later: boolean) => `new netiron.RateLimit("acme", { device, port: "1/1", direction: "input", vlan: 100,
      rate: "${later ? 500 : 100}Mbps", burst: "1MB" });`,
    created: "rate-limit input vlan-id 100 99992032 8388608",
    updated: "rate-limit input vlan-id 100 499992736 8388608",
    edit: [
      "interface ethernet 1/1",
      "no rate-limit input vlan-id 100 499992736 8388608",
      "rate-limit input vlan-id 100 814400 64000",
    ],
    edited: "814400 64000",
    removal: ["interface ethernet 1/1", "no rate-limit input vlan-id 100 499992736 8388608"],
  },
  {
    name: "globex",
    declare: (
      later: boolean,
    ) => `const gold = new netiron.PolicyMap("gold", { device, cir: "${later ? 20 : 10}Mbps", cbs: "64KB" });
      new netiron.RateLimit("globex", { device, port: "1/3", direction: "${later ? "output" : "input"}", policyMap: gold });`,
    created: "rate-limit input policy-map gold",
    updated: "rate-limit output policy-map gold",
    edit: ["interface ethernet 1/3", "no rate-limit output policy-map gold", "rate-limit output 1628800 32000"],
    edited: "1628800 32000",
    removal: ["interface ethernet 1/3", "no rate-limit output policy-map gold"],
  },
  {
    name: "gold",
    declare: () => "",
    created: "cir 9992688 cbs 65536",
    updated: "cir 19993520 cbs 65536",
    edit: ["policy-map gold", "cir 814400 cbs 2000"],
    edited: "cir 814400 cbs 2000",
    removal: ["no policy-map gold"],
  },
  {
    name: "bulk",
    declare: (later: boolean) => `new netiron.WredProfile("bulk", { device, queueType: 0,
      thresholds: [{ dropPrecedence: 3, min: "${later ? 256 : 128}KB" }] });`,
    created: "drop-precedence 3 min-avg-queue-size 128",
    updated: "drop-precedence 3 min-avg-queue-size 256",
    edit: ["qos queue-type 0 wred averaging-weight 3"],
    edited: "averaging-weight 3",
    removal: ["no qos queue-type 0 wred enable", "no qos queue-type 0 wred drop-precedence 3 min-avg-queue-size 256"],
  },
  {
    name: "business",
    declare: (later: boolean) => `new netiron.HqosPolicy("business", { device, ports: ["1/3"], rate: "10Gbps",
      children: { west: { vlan: 300, weight: ${later ? 5 : 2} } } });`,
    created: "scheduler-flow west scheduler-input 7 weight 2",
    updated: "scheduler-flow west scheduler-input 7 weight 5",
    edit: ["hqos queue-policy business-west-q2", "shaper-rate 7777"],
    edited: "shaper-rate 7777",
    removal: [
      ...["interface ethernet 1/3", "no hqos-map west match vlan 300", "no hqos service-policy output business"],
      ...["no hqos scheduler-policy business level level-0", "no hqos scheduler-policy business-west level level-3"],
      ...[0, 1, 2, 3].map((queue) => `no hqos queue-policy business-west-q${queue}`),
    ],
  },
];

const program = (later: boolean) => resources.map(({ declare }) => declare(later)).join("\n");
const each = (op: string) => Object.fromEntries(resources.map(({ name }) => [name, op]));

async function deployed(later: boolean) {
  const lab = await startLab();
  const project = new LabProject(lab).declare(program(later));
  await project.run("up");
  return { project, router: lab.router, lab, wanted: lab.router.runningConfig() };
}

test("each resource is previewed, created, left alone, updated and destroyed", async () => {
  const lab = await startLab();
  const { router } = lab;
  const project = new LabProject(lab).declare(program(false));

  const preview = await project.run("preview");
  expect(preview).toMatchObject({ ops: each("create"), typed: [] });
  for (const { created } of resources) expect(preview.stdout).toContain(created);
  expect(preview.stdout).toContain("100Mbps is 99992032 bit/s");

  expect((await project.run("up")).ops).toEqual(each("create"));
  for (const { created } of resources) expect(router.runningConfig()).toContain(created);
  expect(router.startupConfig()).toBe(router.runningConfig());

  expect(await project.run("up")).toMatchObject({ ops: each("same"), typed: [], reads: 1, saves: 0 });

  project.declare(program(true));
  const change = await project.run("preview");
  expect(change).toMatchObject({ ops: each("update"), typed: [] });
  expect(change.stdout).toMatch(
    /INTERRUPTS_TRAFFIC: pe1, HqosPolicy "business": port 1\/3 is unbound .* and bound again/,
  );
  expect((await project.run("up")).ops).toEqual(each("update"));
  for (const { created, updated } of resources) {
    expect(router.startupConfig()).toContain(updated);
    expect(router.startupConfig()).not.toContain(created);
  }

  expect((await project.run("destroy")).ops).toEqual(each("delete"));
  expect(router.runningConfig()).toBe(lab.first);
  expect(router.startupConfig()).toBe(lab.first);
  expect(await project.state()).toEqual({});
});

test("a change made by hand shows in a plain preview and in refresh, and up mends it", async () => {
  const { project, router, wanted } = await deployed(true);
  for (const { edit } of resources) router.configure(edit);
  expect(await project.run("preview")).toMatchObject({ ops: each("update"), typed: [] });
  expect((await project.run("up")).ops).toEqual(each("update"));
  expect(router.runningConfig()).toBe(wanted);

  for (const { edit } of resources) router.configure(edit);
  expect(await project.run("refresh")).toMatchObject({ typed: [], reads: 1 });
  const state = await project.state();
  for (const { name, edited } of resources) expect(state[name].outputs.configuration.join("\n")).toContain(edited);
  expect(state.acme.outputs.actualRateBps).toBe(814400);
  expect((await project.run("up")).ops).toEqual(each("update"));
  expect(router.runningConfig()).toBe(wanted);
});

test("an object deleted by hand comes back with up, and refresh drops it from the state", async () => {
  const { project, router, wanted, lab } = await deployed(true);
  const removeAll = () => {
    for (const { removal } of resources) router.configure(removal);
    expect(router.runningConfig()).toBe(lab.first);
  };
  removeAll();
  expect((await project.run("up")).ops).toEqual(each("update"));
  expect(router.runningConfig()).toBe(wanted);

  removeAll();
  await project.run("refresh");
  expect(await project.state()).toEqual({});
  expect((await project.run("up")).ops).toEqual(each("create"));
  expect(router.runningConfig()).toBe(wanted);

  removeAll();
  expect(await project.run("destroy")).toMatchObject({ ops: each("delete"), typed: ["write memory"] });
  expect(router.startupConfig()).toBe(lab.first);
});

test("inputs and outputs hold no credential, path or code of the package", async () => {
  const { project } = await deployed(false);
  const state = await project.state();
  expect(Object.keys(state)).toHaveLength(resources.length);
  for (const { inputs, outputs } of Object.values(state)) {
    const stored = JSON.stringify([inputs, outputs]);
    for (const forbidden of [...Object.values(login), project.folder, process.cwd(), "node_modules"])
      expect(stored).not.toContain(forbidden);
    expect(inputs.__provider).toContain('import("pulumi-netiron/provider")');
    expect(inputs.__provider).not.toContain("require(");
    expect(inputs.__provider.length).toBeLessThan(2048);
    expect(outputs.__provider).toBe(inputs.__provider);
  }
});
