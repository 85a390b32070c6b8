import type { Bench, Case } from "../harness/bench.js";
import { type Contestant, contest } from "../harness/contest.js";
import { planner } from "../harness/planning.js";
import { compiled, netiron, node } from "../harness/process.js";
import { figureRow, grouped, memoryRow, ratioRow, type Row } from "../harness/rows.js";
import { runningConfig } from "../inputs/configs.js";
import { type Customer, customers, withATenthChanged } from "../inputs/customers.js";
import { hierConfig } from "../peers/hier-config.js";

function yamlAlone(bench: Bench, all: readonly Customer[]): Contestant {
  const entries = all.map(
    ({ port, vlan, megabits, burstKilobytes }, index) =>
      `c${index}: { port: ${port}, direction: input, vlan: ${vlan}, rate: ${megabits}Mbps, burst: ${burstKilobytes}KB }`,
  );
  const cwd = bench.folder({ "entries.yaml": entries.join("\n") });
  return {
    name: "`yaml` alone",
    mostSamples: 3,
    async run() {
      const sample = await node([compiled("peers/yaml-load.js"), "entries.yaml"], { cwd });
      bench.check("the yaml package loads every entry", Number(sample.stdout) === all.length);
      return sample;
    },
  };
}

async function planRows(bench: Bench, count: number, mostMegabytes?: number): Promise<Row[]> {
  const all = customers(count);
  const [running, wanted] = [runningConfig(all), runningConfig(withATenthChanged(all))];
  const imported = await netiron(["import", "wanted.cfg"], { cwd: bench.folder({ "wanted.cfg": wanted }) });
  const { ours, theirs, yaml } = await contest(bench, 7, {
    ours: await planner(bench, { "policy.yaml": imported.stdout }, running, wanted),
    theirs: hierConfig(bench, running, wanted),
    yaml: yamlAlone(bench, all),
  });
  const work = `\`plan --running\`, ${grouped(count)} policers`;
  return [
    ...(theirs ? ratioRow(work, ours, theirs, 1) : figureRow(work, ours)),
    ...(mostMegabytes === undefined ? [] : [memoryRow(work, ours, mostMegabytes)]),
    ...figureRow(`For scale: loading ${grouped(count)} five-key entries`, yaml),
  ];
}

export const plan: Case = async (bench) => {
  const count = bench.size({ full: 2000, tiny: 20 });
  return [...(await planRows(bench, count)), ...(await planRows(bench, count * 10, 300))];
};
