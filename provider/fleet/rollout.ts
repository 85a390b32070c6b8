import { setTimeout } from "node:timers/promises";
import pMap from "p-map";
import type { Outcome } from "../device/transaction/outcome.js";
import { NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePlan } from "./fleet.js";
import { count, type Output } from "../../cli/output/output.js";
import { nameMatcher } from "./selection.js";

export interface RolloutOptions {
  /** A number of routers, or a name or glob. */
  readonly canary: string;
  readonly waveSize?: number;
  readonly concurrency?: number;
  /** In seconds. */
  readonly pause: number;
}

export interface Wave {
  readonly title: string;
  readonly plans: readonly DevicePlan[];
}

function canariesOf(pending: readonly DevicePlan[], canary: string): readonly DevicePlan[] {
  const names = pending.map(({ device }) => device.name);
  if (/^\d+$/.test(canary)) return pending.slice(0, Number(canary));
  const matches = nameMatcher(canary, names);
  const chosen = pending.filter(({ device }) => matches(device.name));
  if (chosen.length > 0 || pending.length === 0) return chosen;
  const message = `The canary ${quote(canary)} is not among the routers that change, so it would prove nothing.`;
  throw new NetironError("UNKNOWN_DEVICE", message, `Choose one that changes, such as ${String(names[0])}.`);
}

/** In the order of the policy. */
export function wavesOf(
  pending: readonly DevicePlan[],
  { canary, concurrency, waveSize = concurrency ?? 1 }: RolloutOptions,
): Wave[] {
  const canaries = canariesOf(pending, canary);
  const rest = pending.filter((plan) => !canaries.includes(plan));
  const total = Math.ceil(rest.length / waveSize);
  const waves = Array.from({ length: total }, (_, index) => ({
    title: `Wave ${index + 1} of ${total}`,
    plans: rest.slice(index * waveSize, (index + 1) * waveSize),
  }));
  return canaries.length > 0 ? [{ title: "Canary", plans: canaries }, ...waves] : waves;
}

/** After a failure or an interruption no router is begun. Those under way end their own transaction. */
export async function rollOut(
  waves: readonly Wave[],
  { concurrency = 1, pause }: RolloutOptions,
  { output, signal }: { output: Output; signal: AbortSignal },
  applyOne: (plan: DevicePlan) => Promise<Outcome>,
): Promise<Map<DevicePlan, Outcome>> {
  const outcomes = new Map<DevicePlan, Outcome>();
  const total = waves.reduce((sum, { plans }) => sum + plans.length, 0);
  let [begun, hasFailed] = [0, false];
  const isStopped = (): boolean => hasFailed || signal.aborted;
  const work = async (plan: DevicePlan): Promise<void> => {
    if (isStopped()) return;
    output.progress(
      `${total > 1 ? `[${++begun}/${total}] ` : ""}${plan.device.name}: applying ${count(plan.steps.length, "change")}`,
    );
    const outcome = await applyOne(plan);
    outcomes.set(plan, outcome);
    if (outcome.status !== "applied") hasFailed = true;
  };

  for (const [index, { title, plans }] of waves.entries()) {
    if (index > 0 && pause > 0 && !isStopped()) {
      output.progress(`Waiting ${pause} s. Ctrl-C leaves the other routers as they are.`);
      await setTimeout(pause * 1000, undefined, { signal }).catch(() => undefined);
    }
    if (isStopped()) break;
    if (total > 1) output.progress(`${title}: ${count(plans.length, "router")}`);
    await pMap(plans, work, { concurrency });
  }
  return outcomes;
}
