import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { apply, drift, history, loadPlan, plan } from "../../../provider/engine.js";
import { mergeShards } from "../../../provider/fleet/shards/merge.js";
import { scratch } from "../../support/scratch.js";

const CHANGES = ["change C1 gold", "add C6 vpn", "cease C2", "cease C4", "cease C5"];

const changesOf = ({ devices }) =>
  devices.flatMap(({ services }) => services.map(({ action, id, tariff = "" }) => `${action} ${id} ${tariff}`.trim()));

/** The fixture silences RATE_ROUNDED. */
const outcomeOf = ({ ok, diagnostics }) => [
  ok,
  ...diagnostics.filter(({ severity, code }) => severity !== "info" || code === "RATE_ROUNDED"),
];

// Each folder has two routers and their state, an export that has changed since, and the plan and the shards for that.
describe.each(readdirSync("test/fixtures/services"))("with services, in format %s", (version) => {
  function enterCopy() {
    const [folder, start] = [scratch(), process.cwd()];
    cpSync(`test/fixtures/services/${version}`, folder, { recursive: true });
    // The state knows a simulator by its absolute path.
    for (const name of readdirSync(join(folder, "state/routers"))) {
      const file = join(folder, "state/routers", name);
      writeFileSync(file, readFileSync(file, "utf8").replace("/srv/qos", folder));
    }
    vi.stubEnv("NETIRON_STATE_DIR", scratch());
    process.chdir(folder);
    onTestFinished(() => {
      process.chdir(start);
      vi.unstubAllEnvs();
    });
  }

  test("the state tells whose policers a plan removes", async () => {
    enterCopy();
    expect(changesOf(await plan("policy.yaml"))).toEqual(CHANGES);
    expect((await history("policy.yaml", { object: "Umbrella" })).runs).toMatchObject([{ id: "1" }]);
  });

  test("a plan file is applied beside its policy", async () => {
    enterCopy();
    const reviewed = await loadPlan("plan.json", { policy: ["policy.yaml"] });
    expect(outcomeOf(await apply(reviewed))).toEqual([true]);
    expect(await drift("policy.yaml")).toMatchObject({ ok: true, drifted: [] });
  });

  test("a plan file needs no CSV file, and keeps its silence and the rows that were filtered out", async () => {
    enterCopy();
    const rows = readFileSync("billing.csv");
    rmSync("billing.csv");
    expect(outcomeOf(await apply(await loadPlan("plan.json")))).toEqual([true]);
    writeFileSync("billing.csv", rows);
    expect(await drift("policy.yaml")).toMatchObject({ ok: true, drifted: [] });
  });

  test("shards are merged", () => {
    const merged = mergeShards([1, 2].map((index) => `test/fixtures/services/${version}/shard-${index}.json`));
    expect([merged.ok, merged.diagnostics, changesOf(merged)]).toEqual([true, [], CHANGES]);
  });
});
