import { beforeAll, expect, test } from "vitest";
import { run } from "../support/process.js";
import { scratch } from "../support/scratch.js";
import { cases } from "./cases/index.js";
import { Bench, WrongResult } from "./harness/bench.js";
import { contest } from "./harness/contest.js";
import { ratioRow } from "./harness/rows.js";
import type { Outcome } from "./harness/run-case.js";
import { markdownTable } from "./harness/table.js";
import { checkRouters, checkScript } from "./harness/verdicts.js";
import { policerScript, runningConfig } from "./inputs/configs.js";
import { customers } from "./inputs/customers.js";

const newBench = (samples = 1) => new Bench({ tiny: true, withPeers: false, samples }, scratch());

beforeAll(async () => {
  const { code, output } = await run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "test/bench"]);
  expect(code, output).toBe(0);
});

test.each(Object.keys(cases))("%s runs at the tiny size, and checks its results", async (name) => {
  const args = ["build/bench/test/bench/main.js", name, "--tiny", "--no-peers", "--json"];
  const { code, stdout, stderr } = await run(process.execPath, args);
  expect(code, stderr).toBe(0);
  const [{ rows, checked }]: [Outcome] = JSON.parse(stdout);
  expect(rows.filter(({ isMet }) => isMet !== undefined)).not.toEqual([]);
  expect(markdownTable(rows)).not.toMatch(/NaN|undefined/);
  expect(checked).not.toEqual([]);
});

test("a plan without its undo, and a change that was not saved, are wrong results", () => {
  const all = customers(4);
  const [before, after] = [runningConfig(all, { isPoliced: false }), runningConfig(all)];
  const script = { commands: policerScript(all), undo: [] };
  expect(() => checkScript(newBench(), script, before, after)).toThrow(/the undo gives/);

  const activity = { connections: 1, configReads: 0, saves: 0, failedLogins: 0, failedEnables: 0, commands: [] };
  const router = { ...activity, running: after, startup: before };
  expect(() => checkRouters(newBench(), [router], [after])).toThrow(/the wanted startup configuration/);
});

test("a peer's wrong result is shown in the table, and the product's ends the case", async () => {
  const times = [3, 1, 8];
  const ours = { name: "ours", run: async () => ({ seconds: times.pop() ?? NaN }) };
  const wrong = { name: "theirs", run: () => Promise.reject(new WrongResult("A line is missing.")) };

  const standings = await contest(newBench(3), 3, { ours, peer: { ...wrong, isPeer: true } }, () => {});
  expect(markdownTable(ratioRow("work", standings.ours, standings.peer, 1))).toContain(
    "| work | ours: 3.00 s | theirs failed: A line is missing. |  | at most 1 | not judged |",
  );
  await expect(contest(newBench(), 1, { wrong })).rejects.toThrow(WrongResult);
});
