import { applying } from "../harness/applying.js";
import type { Bench, Case } from "../harness/bench.js";
import { contest } from "../harness/contest.js";
import { bareRepo, freshClone, git, STATE_REF, stateInGit } from "../harness/repos.js";
import { ratioRow, type Row } from "../harness/rows.js";
import { policerLinesIn } from "../harness/verdicts.js";
import { policerScript, routerName, runningConfig } from "../inputs/configs.js";
import { type Customer, customers } from "../inputs/customers.js";

type Fleet = readonly (readonly Customer[])[];

function checkState(bench: Bench, clone: string, fleet: Fleet): void {
  const bare = git(bench, clone, ["remote", "get-url", "origin"]).trim();
  for (const [router, all] of fleet.entries()) {
    const text = git(bench, bare, ["grep", "-h", "", STATE_REF, "--", `routers/${routerName(router)}-*.json`]);
    const { applied, lock, journal } = JSON.parse(text) as { applied: { lines: string[] } } & Record<string, unknown>;
    const [recorded, sent] = [policerLinesIn(applied.lines), policerLinesIn(policerScript(all))];
    bench.checkLines("the state has each router's policers", recorded.sort(), sent.sort());
    bench.check("no lock and no journal is left", lock === undefined && journal === undefined);
  }
}

async function stateRow(bench: Bench, fleet: Fleet, pace: string, flags: string[], samples: number): Promise<Row[]> {
  const running = fleet.map((all, router) => runningConfig(all, { router, isPoliced: false }));
  const inClone = (more: Record<string, string>) =>
    applying(bench, running, fleet, flags, (files) => freshClone(bench, bareRepo(bench, { ...files, ...more })));
  const { withState, without } = await contest(bench, samples, {
    withState: {
      name: "with state in git",
      async run() {
        const sample = await inClone(stateInGit);
        checkState(bench, sample.cwd, fleet);
        return sample;
      },
    },
    without: { name: "without", run: () => inClone({}) },
  });
  return ratioRow(`\`apply\` on ${fleet.length} routers, ${pace}`, withState, without, 1.3);
}

export const stateApply: Case = async (bench) => {
  const { routers, changes } = bench.size({ full: { routers: 100, changes: 20 }, tiny: { routers: 2, changes: 4 } });
  const fleet = Array.from({ length: routers }, (_, router) => customers(changes, router));
  return [
    ...(await stateRow(bench, fleet, "one by one as by default", [], 3)),
    ...(await stateRow(bench, fleet, "all at once", ["--canary", "0", "--concurrency", String(routers)], 5)),
  ];
};
