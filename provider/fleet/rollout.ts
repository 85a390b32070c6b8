import { setTimeout } from "node:timers/promises";
import pMap from "p-map";
import { NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import type { Outcome } from "../device/transaction/outcome.js";
import type { Call } from "./api/call.js";
import type { ApplyOptions, RolloutOptions } from "./api/options.js";
import type { PlannedRouter } from "./planned-router.js";
import { nameMatcher } from "./selection.js";

export interface Wave {
  /** The canary is wave 0. */
  readonly number: number;
  readonly plans: readonly PlannedRouter[];
}

const namesOf = (plans: readonly PlannedRouter[]): string[] => plans.map(({ device }) => device.name);

function canariesOf(pending: readonly PlannedRouter[], canary: string): readonly PlannedRouter[] {
  if (/^\d+$/.test(canary)) return pending.slice(0, Number(canary));
  const names = namesOf(pending);
  const matches = nameMatcher(canary, names);
  const chosen = pending.filter(({ device }) => matches(device.name));
  if (chosen.length > 0 || pending.length === 0) return chosen;
  const message = `The canary ${quote(canary)} is not among the routers that change, so it would prove nothing.`;
  throw new NetironError("UNKNOWN_DEVICE", message, `Choose one that changes, such as ${String(names[0])}.`);
}

/** In the order of the policy. */
export function wavesOf(
  pending: readonly PlannedRouter[],
  { canary = 1, concurrency = 1, waveSize = concurrency }: RolloutOptions,
): Wave[] {
  const canaries = canariesOf(pending, String(canary));
  const rest = pending.filter((planned) => !canaries.includes(planned));
  const waves = Array.from({ length: Math.ceil(rest.length / waveSize) }, (_, index) => ({
    number: index + 1,
    plans: rest.slice(index * waveSize, (index + 1) * waveSize),
  }));
  return canaries.length > 0 ? [{ number: 0, plans: canaries }, ...waves] : waves;
}

/** After a failure or an interruption no router is begun. Those under way end their own transaction. */
export async function rollOut(
  waves: readonly Wave[],
  { concurrency = 1, pause = 0, signal }: ApplyOptions,
  call: Call,
  applyOne: (planned: PlannedRouter) => Promise<Outcome>,
): Promise<Map<PlannedRouter, Outcome>> {
  const all = waves.flatMap(({ plans }) => namesOf(plans));
  const outcomes = new Map<PlannedRouter, Outcome>();
  let begun = 0;
  let hasFailed = false;
  const isStopped = (): boolean => hasFailed || signal?.aborted === true;

  const work = async (planned: PlannedRouter): Promise<void> => {
    if (isStopped()) return;
    const device = planned.device.name;
    begun += 1;
    call.emit({ type: "applying", device, changes: planned.steps.length, number: begun, total: all.length });
    const outcome = await applyOne(planned);
    outcomes.set(planned, outcome);
    if (outcome.status !== "applied") hasFailed = true;
    call.emit({ type: "finished", device, status: outcome.status });
  };

  if (all.length > 0) call.emit({ type: "rollout", devices: all });
  call.beginChanges();
  for (const [index, { number, plans }] of waves.entries()) {
    if (index > 0 && pause > 0 && !isStopped()) {
      call.emit({ type: "pause", seconds: pause });
      await setTimeout(pause * 1000, undefined, { signal }).catch(() => undefined);
    }
    if (isStopped()) break;
    call.emit({ type: "wave", number, total: waves.at(-1)?.number ?? 0, devices: namesOf(plans) });
    await pMap(plans, work, { concurrency });
  }
  return outcomes;
}
