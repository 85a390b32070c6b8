import type { Bench, Case } from "../harness/bench.js";
import { type Contestant, contest } from "../harness/contest.js";
import { netiron } from "../harness/process.js";
import { grouped, ratioRow, type Row } from "../harness/rows.js";
import { CARD } from "../inputs/configs.js";
import { type Promises, promisingPolicy } from "../inputs/promises.js";

const MOST_TIMES_VALIDATE = 4;

const WORK: Readonly<Record<Promises, string>> = {
  keeps: "a guarantee each",
  everything: "two policers, `keeps`, `atMost` and `against` each",
};

async function rowsFor(bench: Bench, customers: number, promises: Promises): Promise<Row[]> {
  const { policy, expectations } = promisingPolicy(customers, promises);
  const cwd = bench.folder({ "policy.yaml": policy, "earlier.yaml": promisingPolicy(customers, promises, 1).policy });
  const rendered = await netiron(["render", "earlier.yaml", "--format", "json"], { cwd });
  const [{ configuration }] = (JSON.parse(rendered.stdout) as { devices: [{ configuration: string[] }] }).devices;
  const vlans = `vlan 100 to ${99 + customers}\n tagged ethe 1/1 to 1/8`;
  bench.write(cwd, {
    "running.cfg": `ver V5.8.0fT163\nmodule 1 ${CARD}\n!\n${vlans}\n!\n${configuration.join("\n")}\nend\n`,
  });

  const command = (name: string, flags: readonly string[], result: string): Contestant => ({
    name: `\`${name}\``,
    async run() {
      const sample = await netiron([name, "policy.yaml", ...flags], { cwd });
      bench.check(`${name} says "${result}"`, sample.stdout.includes(result), sample.stdout.slice(-2000));
      return sample;
    },
  });
  // A broken expectation would end `test` and `plan` with 1, which fails the case.
  const { validate, test, plan } = await contest(bench, 5, {
    validate: command("validate", [], "0 errors, 0 warnings"),
    test: command("test", [], `${expectations} passed, 0 failed`),
    plan: command("plan", ["--running", "running.cfg"], "VLAN 100 on 1/1: guaranteed"),
  });
  const work = `${grouped(customers)} HQoS customers, ${WORK[promises]}`;
  return [test, plan].flatMap((ours) => ratioRow(`${ours.name}, ${work}`, ours, validate, MOST_TIMES_VALIDATE));
}

export const expectations: Case = async (bench) => {
  const rows: Row[] = [];
  for (const customers of bench.size({ full: [256, 2000], tiny: [8] }))
    for (const promises of ["keeps", "everything"] as const) rows.push(...(await rowsFor(bench, customers, promises)));
  return rows;
};
