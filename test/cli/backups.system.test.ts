import { describe, expect, test } from "vitest";
import { backupOf, carrierBackups } from "../provider/fleet/backups/support.js";
import { netiron } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";

function workplace(more = {}) {
  const backups = Object.entries({ ...carrierBackups, ...more }).map(([file, text]) => [`backups/${file}`, text]);
  const cwd = scratch(Object.fromEntries(backups));
  return { cwd, command: (line: string) => netiron(line.split(" "), { cwd }) };
}

describe("import", () => {
  test("says who differs, and does not import over its own files", async () => {
    const { command } = workplace();
    const first = await command("import backups --out qos");
    expect(first).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("policy map GOLD: 11 routers agree; pe3 has 120Mbps\n"),
    });
    expect(await command("import backups --out qos")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("FILE_EXISTS"),
    });
  });

  test("exits with 2 if it leaves a backup out", async () => {
    const { code, stdout } = await workplace({ pe10: "" }).command("import backups --out qos --format json");
    expect([code, JSON.parse(stdout)]).toMatchObject([2, { devices: { length: 12 }, failed: ["backups/pe10"] }]);
  });

  test.each([
    ["import backups", "pass --out"],
    ["import backups/core/p1.example.net --out qos", "leave out --out"],
  ])("refuses %s", async (line, reason) => {
    expect(await workplace().command(line)).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) });
  });
});

test("drift from backups gives the same in shards, and no sample of drift for a router without one", async () => {
  const { cwd, command } = workplace();
  await command("import backups --out qos");
  const changed = carrierBackups["edge/pe1.example.net"].replace("priority 6", "priority 5");
  writeFiles(cwd, { "backups/edge/pe1.example.net": changed, "backups/stray": backupOf("stray") });
  expect(await command("drift qos --running backups")).toMatchObject({
    code: 2,
    stdout: expect.stringContaining("Drift on pe1."),
  });

  writeFiles(cwd, { "backups/core/p2.example.net": "" });
  for (const index of [1, 2])
    writeFiles(cwd, {
      [`${index}.json`]: (await command(`drift qos --running backups --shard ${index}/2 --format shard`)).stdout,
    });
  const whole = await command("drift qos --running backups --format markdown");
  expect(whole).toMatchObject({ code: 1, stdout: expect.stringContaining("UNMATCHED_BACKUP") });
  expect(await command("merge 1.json 2.json --format markdown")).toMatchObject({ code: 1, stdout: whole.stdout });

  const { stdout } = await command("drift qos --running backups --format prometheus");
  expect(stdout.match(/^.*"p2".*$/gm)).toEqual([
    'netiron_drift_reachable{device="p2"} 0',
    'netiron_drift_compared{device="p2"} 0',
  ]);
  expect(stdout).toContain('netiron_drift_detected{device="pe1"} 1');
});
