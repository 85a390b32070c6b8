import { join } from "node:path";
import { ensurePythonTool, type PythonTool } from "../../../scripts/tools/python-tools.js";
import type { Bench } from "../harness/bench.js";
import type { Contestant, Sample } from "../harness/contest.js";
import { checkout } from "../harness/process.js";

export const peerFile = (name: string): string => join(checkout, "test/bench/peers", name);

/** Installs the tool, unless the peers are left out. */
export function pythonPeer(
  bench: Bench,
  tool: PythonTool,
  run: (python: string) => Promise<Sample>,
): Contestant | undefined {
  if (!bench.settings.withPeers) return undefined;
  const python = ensurePythonTool(tool);
  return { name: `${tool.name} ${tool.version}`, isPeer: true, run: () => run(python) };
}
