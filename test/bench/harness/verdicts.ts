// Results are judged by the simulator, which shares no parser or renderer with the product.
import { SimulatedRouter } from "../../../simulator/router.js";
import type { Bench } from "./bench.js";
import type { RouterRecord } from "./router-host.js";

export interface Script {
  readonly commands: readonly string[];
  readonly undo: readonly string[];
}

const printed = new Map<string, readonly string[]>();

/** A configuration in the simulator's own order and spelling. */
function asPrinted(config: string): readonly string[] {
  const lines = printed.get(config) ?? new SimulatedRouter({ config }).runningConfig().split("\n");
  printed.set(config, lines);
  return lines;
}

export function checkRouters(bench: Bench, routers: readonly RouterRecord[], wanted: readonly string[]): void {
  for (const [index, config] of wanted.entries()) {
    for (const which of ["running", "startup"] as const) {
      const lines = routers[index]?.[which].split("\n") ?? [];
      bench.checkLines(`each router has the wanted ${which} configuration`, lines, asPrinted(config));
    }
  }
}

export function checkScript(bench: Bench, { commands, undo }: Script, running: string, wanted: string): void {
  const router = new SimulatedRouter({ config: running });
  const first = router.runningConfig().split("\n");
  router.configure(commands);
  bench.checkLines("the commands give the wanted configuration", router.runningConfig().split("\n"), asPrinted(wanted));
  router.configure(undo);
  bench.checkLines("the undo gives the first configuration", router.runningConfig().split("\n"), first);
}

/** The lines of a plan or a session that enter or remove a policer. */
export function policerLinesIn(lines: readonly string[]): string[] {
  return lines.map((line) => line.trim()).filter((line) => /^(no )?rate-limit /.test(line));
}
