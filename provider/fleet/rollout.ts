import { setTimeout } from "node:timers/promises";
import pMap from "p-map";
import { NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import type { Outcome } from "../device/transaction/outcome.js";
import type { Call } from "./api/call.js";
import type { ApplyOptions, RolloutOptions } from "./api/options.js";
import { checkHealth } from "./health-check.js";
import { inOneStage, type Stages, stagesOf, type Turn } from "./moves.js";
import type { PlannedRouter } from "./planned-router.js";
import { nameMatcher } from "../../schema/values/name-matcher.js";

export interface Wave {
  /** The canary is wave 0. */
  readonly number: number;
  readonly turns: readonly Turn[];
}

export const namesOf = (turns: readonly Turn[]): string[] => [...new Set(turns.map(({ whole }) => whole.device.name))];

const isCount = (canary: string): boolean => /^\d+$/.test(canary);

/** A canary that is named, and that releases a customer, cannot both go first and wait for the others. */
export function orderOf(pending: readonly PlannedRouter[], { canary = 1 }: RolloutOptions): Stages {
  const staged = stagesOf(pending);
  const [first = [], ...later] = staged.stages;
  if (isCount(String(canary))) return staged;
  const matches = nameMatcher(String(canary), namesOf(staged.stages.flat()));
  const [waiting] = namesOf(later.flat()).filter(matches);
  if (waiting === undefined || namesOf(first).some(matches)) return staged;
  const message = `The canary ${waiting} removes policers while other routers add some. If one of those fails, a customer who moves may be policed on neither.`;
  const severity = pending.some(({ lastApplied }) => lastApplied) ? "error" : "warning";
  const hint = `Choose a canary that goes first anyway, such as ${String(namesOf(first)[0])}.`;
  return { ...inOneStage(pending), diagnostics: [{ severity, code: "MOVE_AT_RISK", message, hint }] };
}

function canariesOf(turns: readonly Turn[], canary: string): readonly Turn[] {
  if (isCount(canary)) return turns.slice(0, Number(canary));
  const names = namesOf(turns);
  const matches = nameMatcher(canary, names);
  const chosen = turns.filter(({ whole }) => matches(whole.device.name));
  if (chosen.length > 0 || turns.length === 0) return chosen;
  const message = `The canary ${quote(canary)} is not among the routers that change, so it would prove nothing.`;
  throw new NetironError("UNKNOWN_DEVICE", message, `Choose one that changes, such as ${String(names[0])}.`);
}

/** No wave reaches over two stages. */
export function wavesOf(
  { stages }: Stages,
  { canary = 1, concurrency = 1, waveSize = concurrency }: RolloutOptions,
): Wave[] {
  const canaries = canariesOf(stages[0] ?? [], String(canary));
  const waves = stages
    .map((stage) => stage.filter((turn) => !canaries.includes(turn)))
    .flatMap((rest) =>
      Array.from({ length: Math.ceil(rest.length / waveSize) }, (_, index) =>
        rest.slice(index * waveSize, (index + 1) * waveSize),
      ),
    )
    .map((turns, index) => ({ number: index + 1, turns }));
  return canaries.length > 0 ? [{ number: 0, turns: canaries }, ...waves] : waves;
}

/**
 * After a failure or an interruption no router is begun. Those under way end their own transaction.
 * Tells whether a router or the check has failed.
 */
export async function rollOut(
  waves: readonly Wave[],
  options: ApplyOptions,
  call: Call,
  take: (turn: Turn) => Promise<Outcome>,
): Promise<{ hasFailed: boolean }> {
  const { concurrency = 1, pause = 0, signal } = options;
  const total = waves.flatMap(({ turns }) => turns).length;
  let begun = 0;
  let hasFailed = false as boolean;
  const isStopped = (): boolean => hasFailed || signal?.aborted === true;

  const work = async (turn: Turn): Promise<void> => {
    if (isStopped()) return;
    const device = turn.whole.device.name;
    begun += 1;
    call.emit({ type: "applying", device, changes: turn.planned.steps.length, number: begun, total });
    const { status } = await take(turn);
    if (status !== "applied") hasFailed = true;
    call.emit({ type: "finished", device, status });
  };

  for (const [index, { number, turns }] of waves.entries()) {
    if (index > 0 && pause > 0 && !isStopped()) {
      call.emit({ type: "pause", seconds: pause });
      await setTimeout(pause * 1000, undefined, { signal }).catch(() => undefined);
    }
    if (isStopped()) break;
    call.emit({ type: "wave", number, total: waves.at(-1)?.number ?? 0, devices: namesOf(turns) });
    await pMap(turns, work, { concurrency });
    const failure = hasFailed ? undefined : await checkHealth(namesOf(turns), options, call);
    if (failure) call.report([failure]);
    hasFailed ||= failure !== undefined;
  }
  return { hasFailed };
}
