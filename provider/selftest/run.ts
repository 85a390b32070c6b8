import { forms } from "../../schema/resources/command-forms.js";
import { type Diagnostic, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { Port } from "../../schema/values/ports.js";
import type { Link } from "../device/link.js";
import { RefusedCommand } from "../device/terminal/refused-command.js";
import { diagnose } from "../device/transaction/outcome.js";
import type { Dialect } from "../config/dialect/dialect.js";
import { type Command, portMode, type ScriptLine } from "../model/command.js";
import type { Step } from "../model/step.js";
import { commandsOf } from "../plan/plan.js";
import type { RunningConfig } from "../config/running-config.js";
import { diffConfigs, isSameConfig } from "../config/config-diff.js";
import type { Dialogue, Exchange } from "./dialogue.js";
import type { HelpDesk } from "./help.js";
import { asPrinted, judge, type Trial } from "./judge.js";
import { type Leftover, restore } from "./restore.js";
import type { ScheduledProbe } from "./schedule.js";
import { noSuchPort } from "./spare-port.js";
import { planStage } from "./stages.js";

export interface Rig {
  readonly link: Link;
  /** It must be the link's listener, or it gets no replies. */
  readonly dialogue: Dialogue;
  readonly port: Port;
  readonly start: RunningConfig;
  /** Undoes the probe under way, and starts no other. */
  readonly signal?: AbortSignal;
  /** Without one, the router's help is not asked for. */
  readonly helpDesk?: HelpDesk;
  /** Set while the link's dialect is being tested: a dialect whose lines the router is known to accept. */
  readonly provenTyping?: Dialect;
}

/** The configuration after one stage. */
export interface ReadBack {
  readonly config: RunningConfig;
  readonly isAsMeant: boolean;
}

export interface Run {
  /** For each probe that was begun. */
  readonly trials: ReadonlyMap<ScheduledProbe, readonly Trial[]>;
  readonly readBacks: ReadonlyMap<ScheduledProbe, readonly ReadBack[]>;
  /** What ended the run early. */
  readonly failure?: Diagnostic;
  readonly leftover?: Leftover;
}

export type Ending = Pick<Run, "failure" | "leftover">;

export interface ProbeResult extends Ending {
  readonly trials: readonly Trial[];
  readonly readBacks: readonly ReadBack[];
}

export function stopIfAsked(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new NetironError("INTERRUPTED", "The self-test was interrupted.");
}

/** The line that the router refused, if any. */
export async function send(
  link: Link,
  commands: readonly Command[],
  beforeLine?: (line: ScriptLine) => void,
): Promise<ScriptLine | undefined> {
  try {
    await (await link.session()).configure(commands, beforeLine);
    return undefined;
  } catch (error) {
    // Without a command it was `configure terminal` or `exit`, which says nothing about a form.
    if (error instanceof RefusedCommand && error.line.command) return error.line;
    throw error;
  }
}

/**
 * Drops the lines that the trial did not send. If someone else changed the router, their lines may have been taken for
 * ours, and must not reach the report.
 */
function withoutStrayLines(trial: Trial): Trial {
  const isOurs = (line: string): boolean => trial.sent.some((sent) => sent.replace(/^no /, "") === line.trim());
  if (trial.verdict === "differs") return trial;
  return { ...trial, appeared: trial.appeared.filter(isOurs), vanished: trial.vanished.filter(isOurs) };
}

/** A line that the undo removed was ours, even if it looks like none of ours. So its command was not ignored. */
function withUnlikeLines(trials: readonly Trial[], start: RunningConfig, last: RunningConfig): readonly Trial[] {
  const ignored = trials.find(({ verdict }) => verdict === "ignored");
  const claimed = new Set(trials.flatMap(({ appeared }) => appeared));
  const appeared = diffConfigs(start, last)
    .appeared.filter(({ number, excerpt }) => !last.qosLines.has(number) && !claimed.has(excerpt.trimEnd()))
    .flatMap(asPrinted);
  if (appeared.length === 0) return trials;
  return trials.map((trial) => (trial === ignored ? { ...trial, verdict: "differs", appeared } : trial));
}

export async function runProbe(rig: Rig, { stages }: ScheduledProbe): Promise<ProbeResult> {
  const { link, dialogue, start, signal, helpDesk } = rig;
  const trials: Trial[] = [];
  const readBacks: ReadBack[] = [];
  const begun = new Set<Step>();
  let failure: Diagnostic | undefined;
  let before = start;
  link.exchanges = [];
  try {
    for (const stage of stages) {
      const planned = planStage(before, stage);
      const exchanges: Exchange[] = [];
      const refused = await send(link, commandsOf(planned.steps), (line) => {
        stopIfAsked(signal);
        const step = planned.steps.find(({ commands }) => line.command && commands.includes(line.command));
        // The last stage only removes objects, and the undo must not put them back.
        if (step && stage.declarations.length > 0) begun.add(step);
        exchanges.push(dialogue.announce(line));
      }).finally(() => dialogue.stop());
      const after = await link.read();
      const judged = judge({ before, planned, exchanges, refused, after });
      const isAsMeant = judged.every(({ verdict }) => verdict === "taken");
      // Ask for help before the undo, since entering a block that is gone would create it again.
      for (const trial of judged) trials.push((await helpDesk?.explain(link, trial)) ?? trial);
      readBacks.push({ config: after, isAsMeant });
      before = after;
      if (!isAsMeant) break;
    }
    if (isSameConfig(start, before)) return { trials, readBacks };
  } catch (error) {
    failure = diagnose(error);
  }
  const leftover = await restore(link, start, [...begun], rig.provenTyping);
  const told = leftover ? trials.map(withoutStrayLines) : withUnlikeLines(trials, start, before);
  return { trials: told, readBacks, failure, leftover };
}

/** Checks that the router has not changed while the user was asked to confirm, and that it has the port. */
export async function checkRouter({ link, port, start }: Rig): Promise<void> {
  await link.lockRouter();
  if (!isSameConfig(start, await link.read())) {
    const message = "The router's configuration has changed since it was read.";
    throw new NetironError("ROUTER_MOVED", message, "Nothing was sent to it. Run again.");
  }
  if (await send(link, [{ mode: portMode(port), form: forms.portPriority }])) throw noSuchPort(port);
}

export type OnDone = (probe: ScheduledProbe, trials: readonly Trial[]) => void;

/** Compares the whole configuration after each probe, and stops unless it is as at the start. */
export async function runEach(rig: Rig, scheduled: readonly ScheduledProbe[], onDone?: OnDone): Promise<Run> {
  const trials = new Map<ScheduledProbe, readonly Trial[]>();
  const readBacks = new Map<ScheduledProbe, readonly ReadBack[]>();
  for (const probe of scheduled.filter(({ obstacle }) => obstacle === undefined)) {
    const result = await runProbe(rig, probe);
    trials.set(probe, result.trials);
    readBacks.set(probe, result.readBacks);
    if (!result.failure) onDone?.(probe, result.trials);
    if (result.failure ?? result.leftover) return { ...result, trials, readBacks };
  }
  return { trials, readBacks };
}

export async function runProbes(rig: Rig, scheduled: readonly ScheduledProbe[], onDone?: OnDone): Promise<Run> {
  await checkRouter(rig);
  return runEach(rig, scheduled, onDone);
}
