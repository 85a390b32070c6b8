import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { startLab } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";

const policers = (rates: Record<number, string>) => `
  const rates = ${JSON.stringify(rates)};
  for (const [vlan, rate] of Object.entries(rates)) {
    new netiron.RateLimit("vlan" + vlan, { device, port: "1/1", direction: "input", vlan: Number(vlan), rate, burst: "1MB" });
  }`;

const policersIn = (config: string) => config.match(/(?<=vlan-id )\d+ \d+/g)?.sort() ?? [];

test("refresh keeps what a killed up left half changed, and up and destroy finish it", async () => {
  const lab = await startLab();
  const { router } = lab;
  const project = new LabProject(lab);
  const refreshed = async () => {
    expect((await project.run("refresh")).output).toContain("INTERRUPTED_RUN");
    return Object.keys(await project.state()).sort();
  };
  await project.declare(policers({ 100: "1Mbps", 200: "1Mbps" })).run("up");

  // An update that has removed its old line, and a create.
  await project.declare(policers({ 100: "100Mbps", 200: "1Mbps", 300: "1Mbps" })).killUpAt(/^rate-limit.* 100 /);
  expect(router.runningConfig()).not.toContain("vlan-id 100");
  expect(await refreshed()).toEqual(["vlan100", "vlan200"]);
  await project.run("up");
  expect(policersIn(router.startupConfig())).toEqual(["100 99992032", "200 993568", "300 993568"]);

  // A delete that is not saved.
  await project.declare(policers({ 100: "100Mbps", 300: "1Mbps" })).killUpAt(/^write memory/);
  expect(await refreshed()).toEqual(["vlan100", "vlan200", "vlan300"]);
  expect(await project.run("up")).toMatchObject({ typed: ["write memory"] });
  expect(policersIn(router.startupConfig())).toEqual(["100 99992032", "300 993568"]);

  await project.declare(policers({ 100: "1Mbps", 300: "1Mbps" })).killUpAt(/^rate-limit.* 100 /);
  expect(await refreshed()).toEqual(["vlan100", "vlan300"]);
  await project.run("destroy");
  expect([router.runningConfig(), router.startupConfig()]).toEqual([lab.first, lab.first]);
});

test("destroy removes the new object of an update that was killed at its save", async () => {
  const lab = await startLab();
  const acme = (vlan: number) =>
    `new netiron.RateLimit("acme", { device, port: "1/1", direction: "input", vlan: ${vlan}, rate: "1Mbps", burst: "1MB" });`;
  const project = new LabProject(lab);
  await project.declare(acme(100)).run("up");
  await project.declare(acme(200)).killUpAt(/^write memory/);
  expect(policersIn(lab.router.runningConfig())).toEqual(["200 993568"]);

  await project.run("refresh");
  await project.run("destroy");
  expect([lab.router.runningConfig(), lab.router.startupConfig()]).toEqual([lab.first, lab.first]);
  expect(readdirSync(lab.env.NETIRON_STATE_DIR, { recursive: true }).join()).not.toContain(".json");
});
