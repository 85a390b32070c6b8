import { runningConfig } from "../inputs/configs.js";
import type { Customer } from "../inputs/customers.js";
import { policyRepo } from "../inputs/policies.js";
import type { Bench } from "./bench.js";
import type { Sample } from "./contest.js";
import { netironWithUsage } from "./process.js";
import { emptyHome } from "./repos.js";
import type { RouterRecord } from "./router-host.js";
import { onRouters } from "./routers.js";
import { checkRouters } from "./verdicts.js";

/** `netiron apply`, which must take routers with the `running` configurations to the customers of `fleet`. */
export async function applying(
  bench: Bench,
  running: readonly string[],
  fleet: readonly (readonly Customer[])[],
  options: readonly string[] = [],
  folderWith = (files: Record<string, string>): string => bench.folder(files),
): Promise<Sample & { cwd: string; routers: readonly RouterRecord[] }> {
  const sample = await onRouters(bench, running, async ({ ports, env }) => {
    const cwd = folderWith(policyRepo(fleet, ports));
    const args = ["apply", "policies", "--yes", ...options];
    return { ...(await netironWithUsage(bench, args, { cwd, env: { ...env, ...emptyHome(bench) } })), cwd };
  });
  const wanted = fleet.map((all, router) => runningConfig(all, { router }));
  checkRouters(bench, sample.routers, wanted);
  return sample;
}
