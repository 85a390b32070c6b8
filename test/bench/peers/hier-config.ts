import { pythonTools } from "../../../scripts/tools/python-tools.js";
import type { Bench } from "../harness/bench.js";
import type { Contestant } from "../harness/contest.js";
import { timed } from "../harness/process.js";
import { checkScript, type Script } from "../harness/verdicts.js";
import { peerFile, pythonPeer } from "./python.js";

/** The generic driver knows no comments, and would take these for commands. */
const withoutComments = (config: string): string => config.replace(/^!.*\n/gm, "");

export function hierConfig(bench: Bench, running: string, wanted: string): Contestant | undefined {
  const cwd = bench.folder({ "running.cfg": withoutComments(running), "wanted.cfg": withoutComments(wanted) });
  let judged: string | undefined;
  return pythonPeer(bench, pythonTools.hierConfig, async (python) => {
    const sample = await timed(python, [peerFile("hier_config_plan.py"), "running.cfg", "wanted.cfg"], { cwd });
    if (sample.stdout !== judged) checkScript(bench, JSON.parse(sample.stdout) as Script, running, wanted);
    judged = sample.stdout;
    return sample;
  });
}
