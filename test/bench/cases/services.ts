import type { Bench, Case } from "../harness/bench.js";
import { type Contestant, contest } from "../harness/contest.js";
import { planner } from "../harness/planning.js";
import { grouped, memoryRow, ratioRow } from "../harness/rows.js";
import { billedServices, billingFiles, configWith } from "../inputs/billing.js";
import { withATenthChanged } from "../inputs/customers.js";
import { hierConfig } from "../peers/hier-config.js";

interface Change {
  readonly running: string;
  readonly wanted: string;
  readonly ours: Contestant;
}

/** The billing export has moved a tenth of the services to another tariff. */
async function tariffChange(bench: Bench, count: number): Promise<Change> {
  const before = billedServices(count);
  const after = withATenthChanged(before);
  const [running, wanted] = [configWith(before), configWith(after)];
  return { running, wanted, ours: await planner(bench, billingFiles(after), running, wanted) };
}

const work = (count: number): string => `\`plan --running\`, ${grouped(count)} services from CSV`;

export const services: Case = async (bench) => {
  const count = bench.size({ full: 20_000, tiny: 20 });
  const [usual, tenfold] = [await tariffChange(bench, count), await tariffChange(bench, count * 10)];
  const { ours, theirs, large } = await contest(bench, 7, {
    ours: usual.ours,
    theirs: hierConfig(bench, usual.running, usual.wanted),
    large: { ...tenfold.ours, mostSamples: 3 },
  });
  return [
    ...ratioRow(work(count), ours, theirs, 0.6),
    memoryRow(work(count), ours),
    ...ratioRow(work(count * 10), large, { ...ours, name: `${grouped(count)} services` }, 12),
    memoryRow(work(count * 10), large, 1000),
  ];
};
