import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { stringify } from "yaml";
import { apply, loadPlan, plan, rollback } from "../../../provider/engine.js";
import { scratch, writeFiles } from "../../support/scratch.js";
import { codesOf } from "./state/support.js";

const meter = (rate: string) => ({ rate, burst: "50ms" });
const tariffs = {
  bronze: { input: meter("10Mbps"), output: meter("10Mbps") },
  gold: { input: meter("100Mbps"), output: meter("100Mbps") },
  inbound: { input: meter("100Mbps") },
  mapped: { output: { policyMap: "silver" } },
  slow: { hqos: { rate: "10Mbps" } },
  fast: { hqos: { rate: "100Mbps" } },
  voice: { hqos: { rate: "900Mbps", queues: { 3: { rate: "20Mbps" } } } },
};
const COLUMNS = ["id", "device", "port", "vlan", "tariff", "status", "temporaryTariff", "temporaryUntil"];
const STATE = { state: { folder: ".netiron" }, guards: {} };
const policyMaps = { silver: { cir: "100Mbps", cbs: "50ms" } };
const tree = (root: object = {}) => ({ hqosPolicies: { access: { ports: ["1/1"], spares: 7, ...root } } });

const row = (number: number, changes: object = {}) => ({
  ...{ id: `C${number}`, device: "pe1", port: "1/1", vlan: 100 + number, tariff: "gold", status: "active" },
  ...changes,
});
const rows = (count: number, changes: (number: number) => object = () => ({})) =>
  Array.from({ length: count }, (_, number) => row(number, changes(number)));

/** Simulated routers that all have `device`, and a billing export for them. */
function carrier(device: object = tree(), head: object = STATE, names = ["pe1", "pe2"]) {
  const folder = scratch();
  vi.stubEnv("NETIRON_STATE_DIR", scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
  const write = (services: object[], { top = {}, each = { policyMaps } as object } = {}) => {
    const devices = names.map((name) => [
      name,
      { platform: "mlx", simulator: { stateFile: `${name}.json` }, ...device, ...each },
    ]);
    const serviceSources = [{ csv: "billing.csv", where: { status: "active" }, allowEmpty: true }];
    const policy = { version: 1, ...head, devices: Object.fromEntries(devices), tariffs, serviceSources, ...top };
    writeFiles(folder, {
      "billing.csv": [COLUMNS, ...services.map((service) => COLUMNS.map((key) => service[key] ?? "")), ""].join("\n"),
      "p.yaml": stringify(policy, { aliasDuplicateObjects: false }),
    });
    return join(folder, "p.yaml");
  };
  const applied = async (...args: Parameters<typeof write>) => {
    const result = await apply(write(...args));
    expect(codesOf(result)).toEqual([]);
    return result;
  };
  return { folder, write, applied };
}

const withCode = ({ diagnostics }, wanted: string) => diagnostics.filter(({ code }) => code === wanted);

describe("a tariff that slips while its service moves", () => {
  const neighbour = row(2, { tariff: "bronze" });

  test.each([
    ["to another router", "gold", [row(1, { device: "pe2", tariff: "bronze" }), neighbour]],
    ["to another port and VLAN", "gold", [row(1, { port: "1/2", vlan: 300, tariff: "bronze" }), neighbour]],
    ["to a neighbour's VLAN", "gold", [row(1, { vlan: 102, tariff: "bronze" }), { ...neighbour, vlan: 101 }]],
    ["to another router's spare", "fast", [row(1, { device: "pe2", tariff: "slow" }), neighbour]],
    ["away from a policy map", "mapped", [row(1, { device: "pe2", tariff: "slow" }), neighbour]],
  ])("%s is a rate cut, and the move alone is none", async (_, tariff, [moved, other]) => {
    const { write, applied } = carrier();
    await applied([row(1, { tariff }), neighbour]);
    const refused = await apply(write([moved, other]));
    expect(withCode(refused, "RATE_CUT")).toMatchObject([
      {
        severity: "error",
        subject: 'Service "C1"',
        message: expect.stringMatching(/VLAN 101 on 1\/1 of pe1, which moves to .* falls from 100 Mbit\/s/),
        position: { file: expect.stringContaining("billing.csv"), line: 2 },
      },
    ]);
    expect(refused.stoppedBy).toBe("errors");
    await applied([{ ...moved, tariff }, other]);
  });

  test("is seen by a run or a plan file for the new router alone, and can be allowed there", async () => {
    const { folder, write, applied } = carrier();
    await applied([row(1)]);
    const [file, out] = [write([row(1, { device: "pe2", tariff: "bronze" })]), join(folder, "plan.json")];
    expect(codesOf(await plan(file, { devices: ["pe2"], out }), "warning")).toContain("RATE_CUT");
    expect(codesOf(await apply(await loadPlan(out)))).toEqual(["RATE_CUT"]);
    expect(codesOf(await apply(file, { allowRateCut: ["pe1"] }))).toEqual(["RATE_CUT"]);
    expect((await apply(file, { allowRateCut: ["pe2"] })).ok).toBe(true);
  });

  test("only warns without guards, and is told once where the router's own guard sees it", async () => {
    const { applied } = carrier({}, { state: STATE.state });
    await applied([row(1, { tariff: "inbound" })]);
    expect(withCode(await applied([row(1, { tariff: "bronze", port: "1/2" })]), "RATE_CUT")).toHaveLength(1);
  });
});

test("a run that lets a moving service go, and leaves its new router out, says so", async () => {
  const { write, applied } = carrier();
  await applied([row(1), row(2)]);
  const file = write([row(1, { device: "pe2" }), row(2)]);
  const risks = async (options: object) => withCode(await plan(file, options), "MOVE_AT_RISK");
  expect(await risks({ devices: ["pe1"] })).toMatchObject([{ device: "pe1", subject: 'Service "C1"' }]);
  expect(await risks({})).toEqual([]);
  await apply(file, { devices: ["pe2"] });
  expect(await risks({ devices: ["pe1"] })).toEqual([]);
});

describe("no override is needed", () => {
  test.each([
    ["voice", "slow", {}],
    ["voice", "bronze", {}],
    ["gold", "slow", {}],
    ["gold", "bronze", { device: "pe2" }],
  ])("when the temporary tariff %s gives way to %s %j", async (temporaryTariff, tariff, place) => {
    const { applied } = carrier();
    await applied([row(1, { tariff, temporaryTariff, temporaryUntil: "2999-01-01" })]);
    const { devices } = await applied([row(1, { tariff, temporaryTariff, temporaryUntil: "2020-01-01", ...place })]);
    expect(devices[0].status).toBe("applied");
  });

  test.each([
    ["a tree with a rate", tree({ rate: "1Gbps" }), "slow"],
    ["a tree with a rate for other traffic", tree({ other: { rate: "500Mbps" } }), "slow"],
    ["a port with a shaper", { portShapers: { access: { ports: ["1/1"], rate: "1Gbps" } } }, "bronze"],
  ])("for the first and the last service of %s", async (_, device, tariff) => {
    const { applied } = carrier(device);
    await applied([]);
    expect((await applied([row(1, { tariff })])).devices[0].status).toBe("applied");
    expect((await applied([])).devices[0].status).toBe("applied");
  });

  test("to take back a swap, whose plan names each service where it goes", async () => {
    const { write, applied } = carrier();
    await applied([row(1), row(2, { tariff: "bronze" })]);
    const swapped = [row(1, { vlan: 102 }), row(2, { tariff: "bronze", vlan: 101 })];
    await applied(swapped);
    const result = await rollback(write(swapped));
    expect(codesOf(result)).toEqual([]);
    expect(result.devices[0].services).toMatchObject([
      { id: "C1", action: "move", place: "VLAN 101 on 1/1", limits: "" },
      { id: "C2", action: "move", place: "VLAN 102 on 1/1", limits: "" },
    ]);
  });
});

test("a temporary tariff that is over excuses no cut in a limit that it did not have", async () => {
  const { write, applied } = carrier();
  const services = [row(1, { temporaryTariff: "inbound", temporaryUntil: "2020-01-01" })];
  await applied(services);
  const gold = { ...tariffs.gold, output: meter("1Mbps") };
  expect(codesOf(await apply(write(services, { top: { tariffs: { ...tariffs, gold } } })))).toEqual(["RATE_CUT"]);
});

test("a service that gains or loses one policer is changed, also by a rollback, and one that comes back is named", async () => {
  const { write, applied } = carrier();
  const told = ({ devices }) => devices[0].services.map(({ id, action, limits }) => `${action} ${id}: ${limits}`);
  const [gained, lost] = ["change C1: output unlimited to 100 Mbit/s", "change C1: output 100 Mbit/s to unlimited"];
  await applied([row(1, { tariff: "inbound" })]);
  expect(told(await applied([row(1)]))).toEqual([gained]);
  expect(told(await rollback(write([row(1)])))).toEqual([lost]);
  await applied([row(1)]);
  expect(told(await applied([row(1, { tariff: "inbound" })]))).toEqual([lost]);
  await applied([]);
  expect(told(await rollback(write([])))).toEqual(["add C1: input 100 Mbit/s"]);
});

describe("a service that goes from a policer to HQoS", () => {
  test.each([
    ["a tree that is there", "gold", tree(), { policyMaps }],
    ["a new tree", "gold", {}, { policyMaps, ...tree() }],
    ["a tree, as its policy map is deleted", "mapped", tree(), {}],
  ])("keeps its policer until it is in a spare of %s", async (_, tariff, device, each) => {
    const { write, applied } = carrier(device);
    await applied(rows(4, () => ({ tariff })));
    const queued = rows(4, () => ({ tariff: "fast" }));
    const { commands } = (await applied(queued, { each })).devices[0];
    for (const { vlan } of queued) {
      const matched = commands.findIndex((line) => line.endsWith(`match vlan ${vlan}`));
      expect(commands[matched + 1]).toMatch(`no rate-limit output vlan-id ${vlan} `);
    }
    expect(
      codesOf(await rollback(write(queued, { each }), { allowInterruption: true, allowMassRemoval: true })),
    ).toEqual([]);
  });

  test("is warned of the policer that stays, without a state", async () => {
    const { applied } = carrier(tree(), {});
    await applied([row(1, { tariff: "mapped" }), row(2)]);
    expect(withCode(await applied([row(1, { tariff: "voice" })]), "NOT_OURS")).toMatchObject([
      { subject: 'Service "C1"', message: expect.stringContaining("output policer for VLAN 101 on 1/1") },
    ]);
  });
});

describe("nobody is ceased", () => {
  test("by a deleted serviceSources, though services in YAML may be deleted", async () => {
    const { write, applied } = carrier({});
    const inYaml = (count: number) =>
      Object.fromEntries(rows(count).map(({ id, ...service }) => [id, { ...service, status: undefined }]));
    await applied(rows(5));
    const refused = await apply(write([], { top: { serviceSources: undefined, services: inYaml(1) } }));
    expect(withCode(refused, "SERVICES_VANISHED")).toMatchObject([
      { severity: "error", hint: expect.stringContaining("serviceSources") },
    ]);
    await applied([], { top: { serviceSources: undefined, services: inYaml(3) } });
  });

  test("by a filter that fits few rows, though each router would lose only four", async () => {
    const { write, applied } = carrier({}, STATE, ["pe1", "pe2", "pe3"]);
    const spread = (number: number) => ({ device: `pe${(number % 3) + 1}` });
    await applied(rows(15, spread));
    const file = write(rows(15, (number) => ({ ...spread(number), status: number < 3 ? "active" : "live" })));
    for (const options of [{}, { devices: ["pe2"] }])
      expect(withCode(await apply(file, options), "MASS_REMOVAL")).toMatchObject([
        { severity: "error", message: expect.stringContaining("ceases 12 of 15 services") },
      ]);
    expect((await apply(file, { allowMassRemoval: true })).ok).toBe(true);
  });
});
