import { cpSync } from "node:fs";
import { join, sep } from "node:path";
import type { Bench, Case } from "../harness/bench.js";
import { contest } from "../harness/contest.js";
import { checkout, netiron, netironWithUsage, node } from "../harness/process.js";
import { LOOPBACK, onRouters } from "../harness/routers.js";
import { figureRow, ratioRow, type Row } from "../harness/rows.js";
import { runningConfig } from "../inputs/configs.js";
import { customers } from "../inputs/customers.js";

/** Three times for the command itself, and as much again, about 0.1 s, for its packages and for compiling it. */
const MOST_TIMES_BARE_NODE = 6;

const WITHOUT_SSH = ["validate", "render", "plan", "report"];

const loads = ({ modules }: { modules: readonly string[] }, name: string): boolean =>
  modules.some((path) => path.includes(join(sep, "node_modules", name, sep)));

/** The example's routers are simulated in process, so only the `import` connects. */
async function loadingRow(bench: Bench, cwd: string): Promise<Row> {
  const offline = [];
  for (const command of WITHOUT_SSH) {
    offline.push({ command, ...(await netironWithUsage(bench, [command, "policies"], { cwd })) });
  }
  const online = await onRouters(bench, [runningConfig(customers(4))], ({ ports, env }) =>
    netironWithUsage(bench, ["import", `ssh://${LOOPBACK}:${ports[0]}`], { env }),
  );
  bench.check("ssh2 is seen among the modules of a command that connects", loads(online, "ssh2"));

  const runs = [...offline, { command: "import ssh://", ...online }];
  const [pulumi, ssh] = ["@pulumi", "ssh2"].map((name) => runs.filter((run) => loads(run, name)));
  const list = (some: typeof runs = []): string => some.map(({ command }) => `\`${command}\``).join(", ") || "none";
  return {
    work: `Packages loaded by ${list(runs)}`,
    measured: `Pulumi: ${list(pulumi)}. ssh2: ${list(ssh)}`,
    target: "never Pulumi, and ssh2 only to connect",
    isMet: pulumi?.length === 0 && ssh?.length === 1,
  };
}

export const startUp: Case = async (bench) => {
  const cwd = bench.folder();
  for (const path of ["policies", "pe1.cfg"])
    cpSync(join(checkout, "examples/policy-repo", path), join(cwd, path), { recursive: true });
  const { ours, bare, pulumi } = await contest(bench, 21, {
    ours: {
      name: "netiron",
      async run() {
        const sample = await netiron(["validate", "policies"], { cwd });
        bench.check("the example has no errors", /^0 errors/m.test(sample.stdout), sample.stdout);
        return sample;
      },
    },
    bare: { name: "`node -e 0`", run: () => node(["-e", "0"]) },
    pulumi: { name: "Node", mostSamples: 3, run: () => node(["-e", 'require("@pulumi/pulumi")'], { cwd: checkout }) },
  });
  return [
    ...ratioRow("`validate` of the example repo", ours, bare, MOST_TIMES_BARE_NODE),
    await loadingRow(bench, cwd),
    ...figureRow("For scale: importing `@pulumi/pulumi`", pulumi),
  ];
};
