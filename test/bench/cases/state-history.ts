import type { Bench, Case } from "../harness/bench.js";
import { type Contestant, contest } from "../harness/contest.js";
import { type Finished, netiron } from "../harness/process.js";
import { bareRepo, emptyHome, freshClone, git, stateInGit } from "../harness/repos.js";
import { type Access, onRouters } from "../harness/routers.js";
import { figureRow, grouped, ratioRow, type Row } from "../harness/rows.js";
import { checkRouters, policerLinesIn, type Script } from "../harness/verdicts.js";
import { policerLine, runningConfig } from "../inputs/configs.js";
import { type Customer, customers, withATenthChanged } from "../inputs/customers.js";
import { repeatLastRun } from "../inputs/history.js";
import { policyRepo } from "../inputs/policies.js";

const FEW_RUNS = 10;

/** Runs the command in a fresh clone with an empty home, on a policy with these customers. */
type Job = (bare: string, policy: readonly Customer[], args: readonly string[]) => Promise<Finished>;

function jobsOn(bench: Bench, { ports, env }: Access): Job {
  return (bare, policy, [verb = "", ...flags]) => {
    const cwd = bench.write(freshClone(bench, bare), policyRepo([policy], ports));
    const machine = { ...emptyHome(bench), NETIRON_STATE_DIR: bench.folder() };
    return netiron([verb, "policies", ...flags], { cwd, env: { ...env, ...machine } });
  };
}

async function historyRows(bench: Bench, job: Job, all: readonly Customer[], manyRuns: number): Promise<Row[]> {
  const first = bareRepo(bench, stateInGit);
  for (const policy of [withATenthChanged(all), all]) await job(first, policy, ["apply", "--yes"]);
  const withRuns = (runs: number): { runs: number; bare: string } => {
    const bare = bench.folder();
    git(bench, bare, ["clone", "--bare", "--no-local", first, "."]);
    repeatLastRun(bench, bare, runs);
    return { runs, bare };
  };
  const [few, many] = [withRuns(FEW_RUNS), withRuns(manyRuns)];

  const planning = ({ runs, bare }: typeof few): Contestant => ({
    name: `${grouped(runs)} recorded runs`,
    async run() {
      const sample = await job(bare, all.slice(1), ["plan", "--format", "json"]);
      const [{ commands }] = (JSON.parse(sample.stdout) as { devices: [Script] }).devices;
      const removal = all.slice(0, 1).map((ceased) => `no ${policerLine(ceased)}`);
      bench.checkLines("the plan removes the customer that only the state knows", policerLinesIn(commands), removal);
      return sample;
    },
  });
  const listing = (name: string, flags: readonly string[], count: number, newest: number): Contestant => ({
    name,
    mostSamples: 3,
    async run() {
      const sample = await job(many.bare, all, ["history", ...flags, "--format", "json"]);
      const { runs } = JSON.parse(sample.stdout) as { runs: { id: string; devices: [{ status: string }] }[] };
      bench.checkLines(
        "history reads the recorded runs",
        runs.map(({ id, devices }) => `${id} ${devices[0].status}`),
        Array.from({ length: count }, (_, index) => `${newest - index} applied`),
      );
      return sample;
    },
  });

  const standings = await contest(bench, 11, {
    many: planning(many),
    few: planning(few),
    newest: listing("the last 20", ["--limit", "20"], 20, manyRuns),
    oldest: listing("the first", ["--run", "1"], 1, 1),
  });
  const history = `\`history\` among ${grouped(manyRuns)} runs, from a fresh clone`;
  return [
    ...ratioRow("`plan` with state in git, from a fresh clone", standings.many, standings.few, 1.2),
    ...figureRow(history, standings.newest),
    ...figureRow(history, standings.oldest),
  ];
}

export const stateHistory: Case = async (bench) => {
  const all = customers(20);
  const manyRuns = bench.size({ full: 10_000, tiny: 120 });
  const { rows, routers } = await onRouters(bench, [runningConfig(all, { isPoliced: false })], async (access) => ({
    rows: await historyRows(bench, jobsOn(bench, access), all, manyRuns),
  }));
  checkRouters(bench, routers, [runningConfig(all)]);
  return rows;
};
