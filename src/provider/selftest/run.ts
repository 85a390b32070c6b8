import { forms } from "../../schema/command-forms.js";
import { type Diagnostic, messageOf, NetironError } from "../../schema/diagnostics.js";
import type { Port } from "../../schema/ports.js";
import type { Link } from "../device/link.js";
import { RefusedCommand } from "../device/session.js";
import { type Command, portMode, type ScriptLine } from "../features/command.js";
import type { Step } from "../features/step.js";
import { commandsOf } from "../plan/plan.js";
import type { RunningConfig } from "../plan/running-config.js";
import { isSameConfig } from "../plan/config-diff.js";
import type { Dialogue, Exchange } from "./dialogue.js";
import { judge, type Trial } from "./judge.js";
import { type Leftover, restore } from "./restore.js";
import type { ScheduledProbe } from "./schedule.js";
import { noSuchPort } from "./spare-port.js";
import { planStage } from "./stages.js";

export interface Rig {
  readonly link: Link;
  /** Must hear the link. */
  readonly dialogue: Dialogue;
  readonly port: Port;
  readonly start: RunningConfig;
  /** Undoes the probe under way, and starts no other. */
  readonly signal?: AbortSignal;
}

export interface Run {
  /** For each probe that was begun. */
  readonly trials: ReadonlyMap<ScheduledProbe, readonly Trial[]>;
  /** What ended the run early. */
  readonly failure?: Diagnostic;
  readonly leftover?: Leftover;
}

type ProbeResult = Omit<Run, "trials"> & { readonly trials: readonly Trial[] };

/** The line that the router refused, if any. */
async function send(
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

/** Where someone else has been at work, their lines may have been taken for ours, and must not reach the report. */
function withoutStrayLines(trial: Trial): Trial {
  const isOurs = (line: string): boolean => trial.sent.some((sent) => sent.replace(/^no /, "") === line.trim());
  if (trial.verdict === "differs") return trial;
  return { ...trial, appeared: trial.appeared.filter(isOurs), vanished: trial.vanished.filter(isOurs) };
}

async function runProbe({ link, dialogue, start, signal }: Rig, { stages }: ScheduledProbe): Promise<ProbeResult> {
  const trials: Trial[] = [];
  const begun = new Set<Step>();
  let failure: Diagnostic | undefined;
  try {
    let before = start;
    for (const stage of stages) {
      const planned = planStage(before, stage);
      const exchanges: Exchange[] = [];
      const refused = await send(link, commandsOf(planned.steps), (line) => {
        if (signal?.aborted) throw new NetironError("INTERRUPTED", "The self-test was interrupted.");
        const step = planned.steps.find(({ commands }) => line.command && commands.includes(line.command));
        // The last stage only removes, and an undo must not put that back.
        if (step && stage.declarations.length > 0) begun.add(step);
        exchanges.push(dialogue.announce(line));
      }).finally(() => dialogue.stop());
      const after = await link.read();
      trials.push(...judge({ before, planned, exchanges, refused, after }));
      before = after;
      if (trials.some(({ verdict }) => verdict !== "taken")) break;
    }
    if (isSameConfig(start, before)) return { trials };
  } catch (error) {
    failure =
      error instanceof NetironError
        ? error.diagnostic
        : { severity: "error", code: "INTERNAL", message: messageOf(error) };
  }
  const leftover = await restore(link, start, [...begun]);
  return { trials: leftover ? trials.map(withoutStrayLines) : trials, failure, leftover };
}

/** What was shown must still hold, however long the question took. Entering the port changes nothing. */
async function checkRouter({ link, port, start }: Rig): Promise<void> {
  if (!isSameConfig(start, await link.read())) {
    const message = "The router's configuration has changed since it was read.";
    throw new NetironError("ROUTER_MOVED", message, "Nothing was sent to it. Run again.");
  }
  if (await send(link, [{ mode: portMode(port), form: forms.portPriority }])) throw noSuchPort(port);
}

/** Each probe ends with a comparison of the whole configuration, and none starts unless that is as at the start. */
export async function runProbes(
  rig: Rig,
  scheduled: readonly ScheduledProbe[],
  onDone?: (probe: ScheduledProbe, trials: readonly Trial[]) => void,
): Promise<Run> {
  await checkRouter(rig);
  const trials = new Map<ScheduledProbe, readonly Trial[]>();
  for (const probe of scheduled.filter(({ obstacle }) => obstacle === undefined)) {
    const result = await runProbe(rig, probe);
    trials.set(probe, result.trials);
    if (!result.failure) onDone?.(probe, result.trials);
    if (result.failure ?? result.leftover) return { ...result, trials };
  }
  return { trials };
}
