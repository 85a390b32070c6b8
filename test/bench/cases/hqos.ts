import { join } from "node:path";
import { stringify } from "yaml";
import { Output } from "../../../cli/output/output.js";
import { runReport } from "../../../cli/commands/report/run.js";
import { runSimulate, type SimulateFlags } from "../../../cli/commands/simulate/run.js";
import type { Bench, Case } from "../harness/bench.js";
import { scalingRows, type Work } from "../harness/scaling.js";
import { FULL_TREE, serviceKilobits, serviceName, treePolicy, treeTraffic } from "../inputs/hqos-tree.js";
import { listOf } from "../inputs/text.js";

interface Results {
  readonly html?: string;
  readonly flows?: readonly { name: string; deliveredBps: number }[];
}

/** Keeps what a command has made, and prints nothing. */
class KeptOutput extends Output {
  readonly results: Results = {};

  override json(fields: object): void {
    Object.assign(this.results, fields);
  }
}

function resultsOf(command: (output: Output) => unknown): () => Promise<Results> {
  return async () => {
    const output = new KeptOutput("json", { command: "bench", version: "0" });
    await command(output);
    return output.results;
  };
}

function filesFor(bench: Bench, services: number): { policy: string; traffic: string } {
  const folder = bench.folder({ "policy.yaml": stringify(treePolicy(services)), "flows.yaml": treeTraffic(services) });
  return { policy: join(folder, "policy.yaml"), traffic: join(folder, "flows.yaml") };
}

function simulating(options: SimulateFlags, tolerance: number) {
  return (services: number, bench: Bench): Work => {
    const { policy, traffic } = filesFor(bench, services);
    const getsItsRate = ({ flows = [] }: Results, service: number): boolean => {
      const own = flows.filter(({ name }) => name === serviceName(service));
      const delivered = own.reduce((sum, { deliveredBps }) => sum + deliveredBps, 0);
      return Math.abs(delivered / (serviceKilobits(service) * 1000) - 1) < tolerance;
    };
    return {
      run: resultsOf((output) => runSimulate(policy, { traffic: [traffic], ...options }, output)),
      judge: (results: Results) => listOf(services, (service) => getsItsRate(results, service)).filter(Boolean).length,
      expected: services,
    };
  };
}

function reporting(services: number, bench: Bench): Work {
  const { policy } = filesFor(bench, services);
  return {
    run: resultsOf((output) => runReport(policy, {}, output, "0")),
    judge: ({ html = "" }: Results) => [...new Set(html.match(/\bs\d{3}\b/g))].sort(),
    expected: listOf(services, serviceName),
  };
}

export const hqos: Case = async (bench) => {
  const tree = { name: "a full HQoS tree against a tenth of it", size: FULL_TREE };
  return [
    ...(await scalingRows(bench, "`simulate`", { ...tree, prepare: simulating({}, 0.001) })),
    // In so short a run, each shaper's first burst adds to its rate.
    ...(await scalingRows(bench, "`simulate --duration 200ms`", {
      ...tree,
      prepare: simulating({ packets: true, duration: 0.2 }, 0.1),
    })),
    ...(await scalingRows(bench, "`report`", { ...tree, prepare: reporting })),
  ];
};
