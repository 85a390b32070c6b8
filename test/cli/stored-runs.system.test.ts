import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readStart } from "../../provider/device/transaction/recovery.js";
import { transact } from "../../provider/device/transaction/transaction.js";
import { SimulatedRouter } from "../../simulator/router.js";
import { linkTo } from "../support/policy.js";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";

// Each folder holds a plan and the router that it was made for, and the journal of a run that died while applying it.
describe.each(readdirSync("test/fixtures/runs"))("in format %s", (version) => {
  function copy() {
    const folder = scratch();
    cpSync(`test/fixtures/runs/${version}`, folder, { recursive: true });
    return folder;
  }

  test("a plan file is applied", async () => {
    const cwd = copy();
    expect(await netiron(["drift", "policy.yaml"], { cwd })).toMatchObject({ code: 2 });
    expect(await netiron(["apply", "--plan", "plan.json", "--yes"], { cwd })).toMatchObject({ code: 0 });
    expect(await netiron(["drift", "policy.yaml"], { cwd })).toMatchObject({ code: 0 });
  });

  test("a journal lets the half-made change be taken back", async () => {
    const folder = copy();
    const router = new SimulatedRouter({ stateFile: join(folder, "half-made.json") });
    const saved = router.startupConfig();
    expect(router.runningConfig()).not.toBe(saved);
    expect(JSON.parse(readFileSync(join(folder, "journal.json"), "utf8")).undo).not.toEqual([]);

    const link = linkTo(router, { folder });
    const start = await readStart(link);
    expect(start.warnings).toMatchObject([{ code: "INTERRUPTED_RUN" }]);
    expect(await transact(link, start, start.base.qos)).toMatchObject({ status: "applied" });
    expect([router.runningConfig(), router.startupConfig()]).toEqual([saved, saved]);
  });
});

test.each(readdirSync("test/fixtures/traffic"))(
  "expectations and a traffic file of format %s open",
  async (version) => {
    const cwd = `test/fixtures/traffic/${version}`;
    expect(await netiron(["test", "policy.yaml"], { cwd })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("5 passed"),
    });
    const { stdout } = await netiron(["simulate", "policy.yaml", "--traffic", "traffic.yaml", "--format", "json"], {
      cwd,
    });
    expect(JSON.parse(stdout).flows.map(({ deliveredBps }) => Math.round(deliveredBps / 1e6))).toEqual([
      667, 333, 2000,
    ]);
  },
);
