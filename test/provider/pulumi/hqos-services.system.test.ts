import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";
import { placesOn } from "../features/hqos/support.js";

const program = (rates: Record<string, string>, groups = ["east", "west"], spares = 4) => `
  const children = Object.fromEntries(${JSON.stringify(groups)}.map((name) => [name, { rate: "1Gbps", spares: ${spares} }]));
  const tree = new netiron.HqosPolicy("access", { device, ports: ["1/1"], children });
  class Customer extends pulumi.ComponentResource {
    constructor(name, vlan, rate) {
      super("isp:index:Customer", name);
      const circuit = { device, port: "1/1", vlan, rate, burst: "10ms" };
      new netiron.RateLimit(name + "-in", { ...circuit, direction: "input" }, { parent: this });
      new netiron.HqosService(name, { ...circuit, policy: tree, group: "east" }, { parent: this });
    }
  }
  for (const [name, rate] of Object.entries(${JSON.stringify(rates)})) new Customer(name, Number(name.slice(1)), rate);`;

test("components own their customers' queues, apart from the tree", async () => {
  const lab = await startLab();
  const { router } = lab;
  const project = new LabProject(lab).declare(program({ c100: "100Mbps", c200: "50Mbps", c300: "10Mbps" }));

  // An `up` previews first, when there is no tree yet.
  const { output } = await project.run("up");
  const places = placesOn(router);
  expect(new Set(Object.values(places)).size).toBe(3);
  for (const [vlan, path] of Object.entries(places)) expect(output).toContain(`hqos-map ${path} match vlan ${vlan}`);
  expect((await project.state()).c200.outputs.path).toBe(places[200]);

  const later = { c400: "20Mbps", c300: "10Mbps", c200: "80Mbps" };
  const { typed, ops } = await project.declare(program(later, ["west", "east"])).run("up");
  expect(ops).toMatchObject({ access: "same", c100: "delete", c200: "update", c300: "same", c400: "create" });
  expect(typed.filter((line) => /hqos|scheduler/.test(line) && !/^(no )?hqos-map east.auto-spare/.test(line))).toEqual(
    [],
  );
  const kept = { 200: places[200], 300: places[300], 400: "east.auto-spare4" };
  expect(placesOn(router)).toEqual(kept);

  const rebind = await project.declare(program(later, ["west", "east"], 6)).run("up");
  expect(rebind.ops).toMatchObject({ access: "update", c200: "same", c300: "same", c400: "same" });
  expect(placesOn(router)).toEqual(kept);

  await project.run("refresh");
  expect((await project.state()).c400.outputs.configuration).toEqual([
    "interface ethernet 1/1",
    " hqos-map east.auto-spare4 shaper-rate 20000",
    " hqos-map east.auto-spare4 shaper-burst-size 25",
    " hqos-map east.auto-spare4 match vlan 400",
  ]);
  await project.run("destroy");
  expect(router.runningConfig()).toBe(lab.first);
});
