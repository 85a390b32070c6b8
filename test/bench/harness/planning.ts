import type { Bench } from "./bench.js";
import type { Contestant } from "./contest.js";
import { netiron, netironWithUsage } from "./process.js";
import { checkScript, policerLinesIn, type Script } from "./verdicts.js";

const PLAN = ["plan", "policy.yaml", "--running", "running.cfg"];

/**
 * `files` are `policy.yaml` and what it names. The text that people read is timed. The simulator runs the JSON of the
 * same plan, and the text must agree.
 */
export async function planner(
  bench: Bench,
  files: Readonly<Record<string, string>>,
  running: string,
  wanted: string,
): Promise<Contestant> {
  const cwd = bench.folder({ ...files, "running.cfg": running });
  const { stdout } = await netiron([...PLAN, "--format", "json"], { cwd });
  const [script] = (JSON.parse(stdout) as { devices: [Script] }).devices;
  checkScript(bench, script, running, wanted);
  const lines = policerLinesIn([...script.commands, ...script.undo]);
  return {
    name: "netiron",
    async run() {
      const sample = await netironWithUsage(bench, PLAN, { cwd });
      bench.checkLines("the timed plan prints those lines", policerLinesIn(sample.stdout.split("\n")), lines);
      return sample;
    },
  };
}
