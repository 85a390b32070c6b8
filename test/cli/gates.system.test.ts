import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { promtool } from "../provider/stats/support.js";
import { withLines } from "../support/lab.js";
import { netiron, run } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { closedWindowText, OPEN_WINDOW } from "../support/windows.js";
import { codesOf, POLICER } from "./support.js";

/** Two simulated routers that police acme to 100 Mbit/s, and share the profile that says so. */
function fleet(rate: string, { top = "", pe2 = "" } = {}) {
  const device = (name: string) => `profiles: [edge], simulator: { config: r.cfg, stateFile: ${name}.json }`;
  const policy = `version: 1
${top}
profiles:
  edge:
    rateLimits:
      acme: { port: 1/1, direction: input, vlan: 100, rate: ${rate}, burst: 1MB }
devices:
  pe1: { ${device("pe1")} }
  pe2: { ${device("pe2")}, ${pe2} }
`;
  const cwd = scratch({ "p.yaml": policy, "r.cfg": withLines(`interface ethernet 1/1\n ${POLICER}`) });
  const env = { NETIRON_STATE_DIR: scratch() };
  const command = (...args: string[]) => netiron(args, { cwd, env });
  const json = async (...args: string[]) => {
    const result = await command(...args, "--format", "json");
    return { ...result, ...JSON.parse(result.stdout) };
  };
  const shards = async (name: string) => {
    const texts = await Promise.all(
      ["1/2", "2/2"].map((shard) => command(name, "p.yaml", "--shard", shard, "--format", "shard")),
    );
    writeFiles(cwd, { "1.json": texts[0].stdout, "2.json": texts[1].stdout });
    return ["1.json", "2.json"];
  };
  return { cwd, command, json, shards };
}

test("a slip in a shared profile is refused on each router that is not named", async () => {
  const { json } = fleet("100kbps", { top: "guards: {}" });
  const refusals = async (...flags: string[]) => {
    const { code, diagnostics } = await json("apply", "p.yaml", "--yes", ...flags);
    const errors = diagnostics.filter(({ severity }: { severity: string }) => severity === "error");
    return [
      code,
      ...errors.map(({ code, line, hint }: Record<string, string>) => `${code} ${line} ${/--\S+\w/.exec(hint)}`),
    ];
  };
  expect(await refusals()).toEqual([1, "RATE_CUT 6 --allow-rate-cut=pe1", "RATE_CUT 6 --allow-rate-cut=pe2"]);
  expect(await refusals("--allow-rate-cut", "pe1")).toEqual([1, "RATE_CUT 6 --allow-rate-cut=pe2"]);
  expect((await json("drift", "p.yaml")).code).toBe(2);
  expect((await json("apply", "--yes", "--allow-rate-cut", "p.yaml")).code).toBe(0);
  expect((await json("drift", "p.yaml")).code).toBe(0);
});

test("a plan file keeps the guards and the window", async () => {
  const { command, json } = fleet("100kbps", { top: "guards: {}", pe2: `window: [${closedWindowText()}]` });
  expect((await command("plan", "p.yaml", "--out", "plan.json")).code).toBe(0);
  const apply = (...flags: string[]) => json("apply", "--plan", "plan.json", "--yes", ...flags);
  expect(codesOf(await apply("--allow-rate-cut=pe2"))).toEqual(["error RATE_CUT", "error OUTSIDE_WINDOW"]);
  expect(codesOf(await apply("--allow-rate-cut=pe3"))).toEqual(["error UNKNOWN_DEVICE"]);
  // Without "=" the word is the policy's path, and must not open the gate for all.
  expect(codesOf(await apply("--outside-window", "--allow-rate-cut", "pe1"))).toEqual(["error FILE_UNREADABLE"]);
  expect((await apply("--allow-rate-cut=pe*", "--outside-window=pe2")).code).toBe(0);
});

test("validate finds a mistake in a window, by its line", async () => {
  const { json } = fleet("100Mbps", { pe2: `window: [${OPEN_WINDOW},\n    Tue 01:00-04:00]` });
  expect((await json("validate", "p.yaml")).diagnostics).toContainEqual(
    expect.objectContaining({ code: "INVALID_WINDOW", line: 10 }),
  );
});

test("the table shows the cut, with or without shards, and a shard can put no markup there", async () => {
  const { cwd, command, shards } = fleet("100kbps");
  const { stdout } = await command("plan", "p.yaml", "--format", "markdown");
  expect(stdout).toContain("| <code>pe1</code> | 1 change | **cuts a rate by 99.9%** |");
  expect(stdout).toContain("**Impact:** cuts a rate by 99.9%.");
  const files = await shards("plan");
  expect((await command("merge", ...files, "--format", "markdown")).stdout).toBe(stdout);
  expect((await command("merge", ...files, "--format", "prometheus")).stderr).toContain('these are of "plan"');

  for (const file of files)
    writeFiles(cwd, { [file]: readFileSync(join(cwd, file), "utf8").replaceAll(":99.9,", ':"@all",') });
  const forged = await command("merge", ...files, "--format", "markdown");
  expect([forged.stdout.includes("NOT_A_SHARD"), forged.stdout.includes("@all")]).toEqual([true, false]);
});

const samplesIn = (text: string) => text.split("\n").filter((line) => /^netiron_(?!drift_timestamp)/.test(line));

test("drift gives metrics, also of a router that cannot be read and of a run that fails", async () => {
  const { cwd, command, shards } = fleet("200Mbps");
  writeFiles(cwd, { "pe2.json": "damaged" });
  const { code, stdout } = await command("drift", "p.yaml", "--format", "prometheus");
  expect([code, await promtool(stdout)]).toMatchObject([1, { code: 0, output: "" }]);
  expect(stdout).toMatch(/^netiron_drift_timestamp_seconds \d{10}$/m);
  expect(samplesIn(stdout).filter((line) => /pe2|success| 1$/.test(line))).toEqual([
    "netiron_drift_success 0",
    'netiron_drift_reachable{device="pe1"} 1',
    'netiron_drift_reachable{device="pe2"} 0',
    'netiron_drift_compared{device="pe1"} 1',
    'netiron_drift_compared{device="pe2"} 0',
    'netiron_drift_detected{device="pe1"} 1',
    'netiron_drift_changes{device="pe1",cause="unknown"} 1',
  ]);
  const files = await shards("drift");
  expect(samplesIn((await command("merge", ...files, "--format", "prometheus")).stdout)).toEqual(samplesIn(stdout));

  for (const args of [
    ["drift", "missing.yaml"],
    ["merge", files[0]],
  ]) {
    const failed = await command(...args, "--format", "prometheus");
    expect([failed.code, ...samplesIn(failed.stdout)]).toEqual([1, "netiron_drift_success 0"]);
  }
});

test("promtool accepts the manual's alert rules", async () => {
  const [rules] = /^groups:[^`]*/m.exec(readFileSync("docs/tasks/gates.md", "utf8"))!;
  const checked = await run("promtool", ["check", "rules", join(scratch({ "rules.yaml": rules }), "rules.yaml")]);
  expect(checked).toMatchObject({ code: 0, output: expect.stringContaining("3 rules found") });
});
