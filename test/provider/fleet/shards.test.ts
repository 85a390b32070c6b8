import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { apply, plan, validate } from "../../../provider/engine.js";
import { shardIndexOf } from "../../../provider/fleet/shards/assignment.js";
import { mergeShards } from "../../../provider/fleet/shards/merge.js";
import { scratch, writeFiles } from "../../support/scratch.js";

const fleet = (rest: string, pe1 = "", pe2 = "") => `version: 1
defaults: { platform: mlx }
devices:
  pe1: { simulator: { stateFile: pe1.json }, ${pe1} }
  pe2: { simulator: { stateFile: pe2.json }, ${pe2} }
${rest}`;

function lab(files: Record<string, string>) {
  const folder = scratch(files);
  vi.stubEnv("NETIRON_STATE_DIR", scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
  return { folder, file: join(folder, "p.yaml") };
}

/** `between` runs after each shard. */
async function merged(run: typeof plan | typeof validate, file: string, options = {}, between = () => {}) {
  const folder = scratch();
  for (const index of [1, 2]) {
    const onShardResult = (text: string) => writeFiles(folder, { [index]: text });
    await run(file, { ...options, shard: { index, count: 2 }, onShardResult });
    between();
  }
  return mergeShards([join(folder, "1"), join(folder, "2")]);
}

const messagesOf = ({ diagnostics }, wanted: string) =>
  diagnostics.filter(({ code }) => code === wanted).map(({ device, message }) => [device, message]);

test("the two devices are in different shards", () => {
  expect(["pe1", "pe2"].map((name) => shardIndexOf(name, 2))).toEqual([1, 2]);
});

describe.each([
  ["plan", plan],
  ["validate", validate],
])("in a merged %s, a profile's map", (_, run) => {
  const SILENT = "profiles: [all], silence: [UNUSED]";
  const USER = `${SILENT}, rateLimits: { a: { port: 1/1, direction: input, policyMap: gold } }`;

  test.each([
    ["is unused on the device that does not silence that", SILENT, "profiles: [all]", ["pe2"]],
    ["is used by a device that silences UNUSED", USER, "profiles: [all]", []],
    ["is silenced on both", SILENT, SILENT, []],
  ])("%s", async (_, pe1, pe2, devices) => {
    const profiles = "profiles: { all: { policyMaps: { gold: { cir: 1Mbps, cbs: 1MB } } } }";
    const { file } = lab({ "p.yaml": fleet(profiles, pe1, pe2) });
    const whole = messagesOf(await run(file), "UNUSED");
    expect(whole.map(([device]) => device)).toEqual(devices);
    expect(messagesOf(await merged(run, file), "UNUSED")).toEqual(whole);
  });
});

const SOURCE = `tariffs:
  gold: { input: { rate: 100Mbps, burst: 1MB } }
  boost: { input: { rate: 200Mbps, burst: 1MB } }
serviceSources: [{ csv: billing.csv }]`;

const csv = (...rows: string[]) =>
  ["id,device,port,vlan,tariff,temporaryTariff,temporaryUntil", ...rows, ""].join("\n");
const row = (number: number, id = `C${number}`) => `${id},pe${(number % 2) + 1},1/1,${100 + number},gold,,`;

test.each([
  ["one from each shard, without a state", "", [row(0), row(1)], { prune: true }, "2 services"],
  ["one from each shard", "state: { folder: state }", [row(0), row(1)], {}, "2 services"],
  ["two, beside one with a new id", "state: { folder: state }", [row(0), row(1, "N1")], {}, "2 services"],
  ["one in all", "state: { folder: state }", [row(0), row(1), row(2)], {}, undefined],
  ["two that are allowed", "", [row(0), row(1)], { prune: true, allowMassRemoval: true }, undefined],
])("a merge counts vanished services as one run does: %s", async (_, state, rows, options, count) => {
  const { folder, file } = lab({
    "p.yaml": fleet(`${state}\n${SOURCE}`),
    "billing.csv": csv(row(0), row(1), row(2), row(3)),
  });
  expect((await apply(file)).ok).toBe(true);
  writeFiles(folder, { "billing.csv": csv(...rows) });
  const whole = messagesOf(await plan(file, options), "SERVICES_VANISHED");
  expect(whole).toEqual(count ? [[undefined, expect.stringContaining(count)]] : []);
  expect(messagesOf(await merged(plan, file, options), "SERVICES_VANISHED")).toEqual(whole);
});

test("a merge adds up the services that a filter ceases", async () => {
  const { folder, file } = lab({
    "p.yaml": fleet(`state: { folder: state }\n${SOURCE}`),
    "billing.csv": csv(row(0), row(1), row(2), row(3), "C4,pe1,1/1,104,boost,,"),
  });
  expect((await apply(file)).ok).toBe(true);
  const filtered = SOURCE.replace("billing.csv", "billing.csv, where: { tariff: boost }");
  writeFiles(folder, { "p.yaml": fleet(`state: { folder: state }\n${filtered}`) });
  const whole = messagesOf(await plan(file, { maxRemovals: 3 }), "MASS_REMOVAL");
  expect(whole).toEqual([[undefined, expect.stringContaining("4 of 5 services")]]);
  expect(messagesOf(await merged(plan, file, { maxRemovals: 3 }), "MASS_REMOVAL")).toEqual(whole);
});

describe("between two shards", () => {
  const files = { "p.yaml": fleet(SOURCE), "billing.csv": csv("C1,pe1,1/1,100,gold,boost,2030-01-31") };

  test.each([
    ["another export", { "billing.csv": csv(row(0)) }, false],
    ["a device's silence", { "p.yaml": fleet(SOURCE, "silence: [RATE_ROUNDED]") }, false],
    ["a limit on sold rates", { "p.yaml": fleet(SOURCE, "maxOversubscription: 2") }, false],
    ["a description", { "p.yaml": fleet(SOURCE, "description: In Leeds") }, true],
  ])("%s", async (_, edits, isOk) => {
    const { folder, file } = lab(files);
    const result = await merged(validate, file, {}, () => writeFiles(folder, edits));
    expect([result.ok, messagesOf(result, "SHARD_FOREIGN").length]).toEqual([isOk, isOk ? 0 : 1]);
  });

  test("the end of a temporary tariff is refused", async () => {
    const { file } = lab(files);
    onTestFinished(() => void vi.useRealTimers());
    vi.setSystemTime("2030-01-31T23:59Z");
    const result = await merged(validate, file, {}, () => void vi.setSystemTime("2030-02-01T00:01Z"));
    expect(messagesOf(result, "SHARD_FOREIGN")).toHaveLength(1);
  });
});
