import { expect, test } from "vitest";
import { startLab } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";
import { deviceYaml, POLICER } from "./support.js";

async function fleetOf(size: number, more: (index: number) => string = () => "") {
  const labs = await Promise.all(Array.from({ length: size }, () => startLab()));
  const devices = labs.map(({ port }, index) => deviceYaml(`pe${index}`, port, more(index)));
  const cwd = scratch({ "p.yaml": `version: 1\ndevices:${devices.join("")}\n` });
  const command = (...args: string[]) => netiron(args, { cwd, env: labs[0].env });
  const json = async (...args: string[]) => {
    const result = await command(...args, "--format", "json");
    return { ...result, ...JSON.parse(result.stdout) };
  };
  const changed = () => labs.flatMap(({ router }, index) => (router.startupConfig().includes(POLICER) ? index : []));
  const refuseOn = (index: number) => (labs[index].router.fault = (line) => (line === POLICER ? "refuse" : undefined));
  return { labs, cwd, command, json, changed, refuseOn };
}

test("one bad canary among 50 routers changes none of the others", async () => {
  const { labs, json, changed, refuseOn } = await fleetOf(50);
  refuseOn(0);
  const { code, devices } = await json("apply", "p.yaml", "--yes", "--concurrency", "25");
  expect([code, devices.map(({ status }) => status)]).toEqual([1, ["undone", ...Array(49).fill("skipped")]]);
  for (const { router, first } of labs) expect([router.runningConfig(), router.activity.saves]).toEqual([first, 0]);
  expect(labs.filter(({ router }) => router.activity.commands.includes("configure terminal"))).toEqual([labs[0]]);

  labs[0].router.fault = undefined;
  expect((await json("apply", "p.yaml", "--yes", "--concurrency", "25")).code).toBe(0);
  expect(changed()).toHaveLength(50);
});

test("a named canary goes first, and a failure stops the waves after its own", async () => {
  const { command, changed, refuseOn } = await fleetOf(7);
  refuseOn(2);
  const { code, stdout, stderr } = await command("apply", "p.yaml", "--yes", "--canary", "pe6", "--concurrency", "2");
  expect([code, changed()]).toEqual([1, [0, 1, 3, 6]]);
  expect(stderr).toMatch(/Canary: 1 router\n\[1\/7\] pe6: applying 1 change\nWave 1 of 3: 2 routers\n/);
  expect(stdout).toContain(
    "pe1: applied, read back and saved\npe2: failed, and is as it was\npe3: applied, read back and saved\npe4: not started\n",
  );
});

test("no more routers are changed at once than --concurrency says", async () => {
  const { labs, command } = await fleetOf(9);
  let [underWay, most] = [0, 0];
  for (const { router } of labs) {
    router.fault = (line) => {
      if (line === "configure terminal") most = Math.max(most, ++underWay);
      if (line === "write memory") underWay -= 1;
      return undefined;
    };
  }
  expect((await command("apply", "p.yaml", "--yes", "--concurrency", "3", "--wave-size", "8")).code).toBe(0);
  expect(most).toBeLessThanOrEqual(3);
});

test("a wave is changed one by one unless --concurrency says more", async () => {
  const { command, changed, refuseOn } = await fleetOf(4);
  refuseOn(1);
  expect([(await command("apply", "p.yaml", "--yes", "--wave-size", "3")).code, changed()]).toEqual([1, [0]]);
});

test("a wrong password is not tried on router after router", async () => {
  const { labs, cwd } = await fleetOf(4);
  const env = { ...labs[0].env, NETIRON_PASSWORD: "wrong" };
  const { code, stderr } = await netiron(["plan", "p.yaml", "--concurrency", "1"], { cwd, env });
  expect([code, stderr.match(/was refused by/g)?.length, stderr.match(/was not tried/g)?.length]).toEqual([1, 2, 2]);
});

test("a plan file can leave out a router that is down", async () => {
  const { labs, command, changed } = await fleetOf(3);
  labs[1].router.fault = () => "disconnect";
  expect((await command("plan", "p.yaml", "--out", "plan.json", "--skip-unreachable")).code).toBe(0);
  expect([(await command("apply", "--plan", "plan.json", "--yes")).code, changed()]).toEqual([0, [0, 2]]);
});

test("an unreachable router hides no other, and holds them back until that is waived", async () => {
  const { labs, command, json, changed } = await fleetOf(3);
  labs[1].router.fault = () => "disconnect";
  const failed = [{ name: "pe1", status: "unreachable" }];
  expect(await json("plan", "p.yaml")).toMatchObject({ code: 1, devices: [{ name: "pe0" }, { name: "pe2" }], failed });
  expect((await command("drift", "p.yaml")).stdout).toContain("pe1: could not be read\nDrift on pe0, pe2.");

  expect(await command("apply", "p.yaml", "--yes")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--skip-unreachable"),
  });
  expect(changed()).toEqual([]);
  expect(await json("apply", "p.yaml", "--yes", "--skip-unreachable")).toMatchObject({ code: 1, failed });
  expect(changed()).toEqual([0, 2]);
});

test("devices are chosen by name, glob and label, and a slip is an error", async () => {
  const { json } = await fleetOf(12, (index) => `labels: { role: ${index % 2 ? "edge" : "core"}, ring: ${index % 3} }`);
  const chosen = async (...flags: string[]) => {
    const { devices, diagnostics } = await json("render", "p.yaml", ...flags);
    return devices?.map(({ name }) => name) ?? diagnostics[0].hint;
  };
  expect(await chosen("--device", "pe1?", "--device", "pe3")).toEqual(["pe3", "pe10", "pe11"]);
  expect(await chosen("--label", "role=edge", "--label", "ring=0")).toEqual(["pe3", "pe9"]);
  expect(await chosen("--device", "pe1*", "--label", "role=core")).toEqual(["pe10"]);
  expect(await chosen("--label", "role=egde")).toBe('Did you mean "role=edge"?');
  expect(await chosen("--device", "ce*")).toContain("It has pe0, pe1");
  expect(await chosen("--device", "pe0", "--label", "role=edge")).toContain("Leave out");
});
