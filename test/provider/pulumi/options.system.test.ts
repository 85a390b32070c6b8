import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";
import { writeFiles } from "../../support/scratch.js";

/** In the program, `pick(a, b)` is `a` at first and `b` once it has changed. */
const versions = (program: string) =>
  [false, true].map(
    (changed) => `
      const pick = (first, second) => (${changed} ? second : first);
      const policer = (name, vlan, args, opts) =>
        new netiron.RateLimit(name, { device, port: "1/1", direction: "input", vlan, ...args }, opts);
      const changing = { rate: pick("1Mbps", "100Mbps"), burst: "1MB" };
      ${program}`,
  );

function withPolicies(project: LabProject) {
  const policy = (queueType: number) =>
    JSON.stringify({ version: 1, devices: { pe1: { ...project.lab.device, wredProfiles: { bulk: { queueType } } } } });
  writeFiles(project.folder, { "old.yaml": policy(0), "new.yaml": policy(1) });
  return project;
}

const namesWith = (ops: Record<string, string>, op: string) =>
  Object.keys(ops)
    .filter((name) => ops[name] === op)
    .sort();

test("ignoreChanges takes the names of arguments, and what it ignores does not reach the router", async () => {
  const lab = await startLab();
  const [first, second] = versions(`
    const ignoring = (...ignoreChanges) => ({ ignoreChanges });
    policer("plain", 1, changing, ignoring("rate"));
    policer("quoted", 2, changing, ignoring('["rate"]'));
    policer("stored", 3, changing, ignoring("declaration.spec.rate"));
    policer("all", pick(4, 40), changing, ignoring("*"));
    policer("added", 5, { rate: "1Mbps", burst: "1MB", priority: pick(undefined, "q1"), adopt: pick(undefined, true) },
      ignoring("priority", "adopt"));
    const elsewhere = new netiron.Device("elsewhere", { simulator: {} });
    policer("moved", 6, { rate: "1Mbps", burst: "1MB", device: pick(device, elsewhere) }, ignoring("device"));

    const adding = (name) => ({ name: given, props, opts }) =>
      given === name ? { props, opts: pulumi.mergeOptions(opts, ignoring("rate")) } : undefined;
    pulumi.runtime.registerStackTransformation(adding("stack-transformation"));
    pulumi.runtime.registerResourceTransform(adding("stack-transform"));
    const parent = new pulumi.ComponentResource("lab:index:Group", "group", {}, {
      transformations: [adding("parent-transformation")], transforms: [adding("parent-transform")] });
    policer("stack-transformation", 7, changing);
    policer("stack-transform", 8, changing);
    policer("parent-transformation", 9, changing, { parent });
    policer("parent-transform", 10, changing, { parent });
    policer("own-transform", 11, changing, { transforms: [adding("own-transform")] });

    const map = new netiron.PolicyMap("map", { device, name: pick("gold", "silver"), cir: "10Mbps", cbs: pick("64KB", "128KB") },
      ignoring("name"));
    const group = new netiron.VlanGroup("vlans", { device, group: pick(1, 2), vlans: [50] }, ignoring("group"));
    policer("user", undefined, { policyMap: map, vlanGroup: group, port: "1/4" });

    new netiron.PortShaper("shaper", { device, ports: [pick("1/2", "1/4")], priorities: pick({ 6: "1Gbps", 7: "1Gbps" }, { 7: "2Gbps" }) },
      ignoring("ports[0]", "priorities[7]", "priorities.6"));
    new netiron.DecodeMap("in", { device, field: "pcp", entries: [4, 5].map((pcp) => ({ match: [pcp], priority: pick(6, 7) })) },
      ignoring("entries[*].priority"));
    new netiron.HqosPolicy("tree", { device, ports: ["1/3"], scheduler: "strict", children: pick(
      { zulu: { vlan: 100 }, mike: { vlan: 200 }, alpha: { vlan: 300, rate: "10Mbps" } },
      { extra: { vlan: 400 }, zulu: { vlan: 100 }, alpha: { vlan: 300, rate: "20Mbps" } }) },
      ignoring("children.mike", 'children["extra"]', "children.*.rate"));
    const rows = Object.fromEntries(pick([1, 2, 3, 4, 5, 6, 7, 8, 9], [5]).map((vlan) => [vlan, changing]));
    new netiron.RateLimitTable("table", { device, port: "1/2", direction: "input", vlans: rows }, ignoring("vlans.*.rate"));
    new netiron.PolicySet("fleet", { path: pick("old.yaml", "new.yaml") }, ignoring("path"));`);
  const project = withPolicies(new LabProject(lab)).declare(first);
  await project.run("up");

  // All that is not ignored: the map's burst, and the rows that the table loses.
  project.declare(second);
  const preview = await project.run("preview");
  const up = await project.run("up");
  for (const { ops } of [preview, up]) {
    expect(namesWith(ops, "update")).toEqual(["map", "table"]);
    expect(namesWith(ops, "same")).toHaveLength(Object.keys(ops).length - 2);
  }
  expect(preview.stdout).not.toMatch(/silver|99992032|not known yet/);
  const changes = up.typed.filter((line) => !/^(configure terminal|interface .*|exit|end|write memory)$/.test(line));
  expect(changes.sort()).toEqual([
    "cir 9992688 cbs 131072",
    ...[1, 2, 3, 4, 6, 7, 8, 9].map((vlan) => `no rate-limit input vlan-id ${vlan} 993568 8388608`),
    "policy-map gold",
  ]);
  const { inputs, outputs } = (await project.state()).table;
  expect({ ...inputs, ...outputs }).not.toHaveProperty("ignoredPaths");
});

test.each([false, true])(
  "replaceOnChanges takes the names of arguments, and ends with the declared objects (deleteBeforeReplace: %s)",
  async (deleteBeforeReplace) => {
    const [first, second] = versions(`
      const replacing = (...replaceOnChanges) => ({ replaceOnChanges, deleteBeforeReplace: ${deleteBeforeReplace} });
      policer("rate", 1, changing, replacing("rate"));
      policer("other", 2, changing, replacing("burst"));
      policer("vlan", pick(3, 30), changing, replacing("*"));
      policer("ignored", 4, { ...changing, burst: pick("1MB", "2MB"), device: pick(device, new netiron.Device("sim", { simulator: {} })) },
        { ...replacing("rate"), ignoreChanges: ["burst", "device"] });
      new netiron.DecodeMap("in", { device, field: "pcp", ports: pick(["1/1", "1/2"], ["1/2", "1/4"]), entries: [{ match: [4], priority: pick(6, 7) }] },
        replacing("entries[*].priority"));
      new netiron.HqosPolicy("tree", { device, ports: ["1/3"],
        children: { acme: { vlan: 100, rate: pick("10Mbps", "20Mbps") }, ...pick({ globex: { vlan: 200 } }, {}) } },
        replacing("children.acme.rate"));
      const map = new netiron.PolicyMap("map", { device, name: pick("gold", "silver"), cir: "10Mbps", cbs: "64KB" }, replacing());
      const group = new netiron.VlanGroup("vlans", { device, group: pick(1, 2), vlans: [50] }, replacing());
      policer("user", 5, { policyMap: map });
      policer("group-user", undefined, { policyMap: map, vlanGroup: group, port: "1/4" });
      new netiron.PolicySet("fleet", { path: pick("old.yaml", "new.yaml") }, {
        replaceOnChanges: ["path"],
        transformations: [({ props, opts }) => ({ props, opts: { ...opts, deleteBeforeReplace: ${deleteBeforeReplace} } })],
      });`);
    const lab = await startLab();
    const project = withPolicies(new LabProject(lab));
    await project.declare(first).run("up");

    const up = await project.declare(second).run("up");
    expect(namesWith(up.ops, "update")).toEqual(["group-user", "other", "user"]);
    expect(namesWith(up.ops, deleteBeforeReplace ? "create-replacement" : "delete-replaced")).toEqual([
      "fleet-pe1",
      "ignored",
      "in",
      "map",
      "rate",
      "tree",
      "vlan",
      "vlans",
    ]);
    // The map's user is never left without a policer for more than its own line.
    expect(up.typed.join("\n")).toContain("vlan-id 5 policy-map gold\nrate-limit input vlan-id 5 policy-map silver");

    const saved = lab.router.startupConfig();
    expect(saved.match(/(?<=^ rate-limit input ).*/gm)?.sort()).toEqual([
      "group 2 policy-map silver",
      "vlan-id 1 99992032 8388608",
      "vlan-id 2 99992032 8388608",
      "vlan-id 30 99992032 8388608",
      "vlan-id 4 99992032 8388608",
      "vlan-id 5 policy-map silver",
    ]);
    expect(saved).not.toMatch(/gold|rl-vlan-group 1|tree.globex/);
    expect(saved).toContain("shaper-rate 20000");
    expect(saved.match(/queue-type \d wred enable/g)).toEqual(["queue-type 1 wred enable"]);
    expect(up.output).not.toContain("MASS_REMOVAL");
    expect(saved.match(/qos pcp decode-policy in/g)).toHaveLength(2);
    expect(new Set(Object.values((await project.run("preview")).ops))).toEqual(new Set(["same"]));
  },
);
