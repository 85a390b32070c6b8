import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { Step } from "../../model/step.js";
import { commandsOf, keysOf, type Plan, plan } from "../../plan/plan.js";
import { refuseConflicts } from "../../plan/unreadable.js";
import type { Link } from "../link.js";
import { type Applied, diagnose, type Outcome } from "./outcome.js";
import { checkReadBack, ReadBackError } from "./read-back.js";
import { interruptedSteps, journalEntry, type Start } from "./recovery.js";
import { compareWithStartup, save } from "./save.js";
import type { RunningConfig } from "../../config/running-config.js";
import { mayChange } from "../terminal/session.js";
import { takeBack } from "./take-back.js";

export interface TransactionOptions {
  /** Stops and undoes, unless the save has begun. */
  readonly signal?: AbortSignal;
  /** With false, `write memory` is never sent. */
  readonly save?: boolean;
  /** Objects that an earlier run may have changed without saving. They are saved even if there is nothing to send. */
  readonly mustBeSaved?: readonly string[];
  /** Which unchanged objects the read-back checks too, in the blocks that were entered. Default: all of `desired`. */
  readonly isDeclared?: (key: string) => boolean;
}

const OTHER_USER: Diagnostic = {
  severity: "warning",
  code: "OTHER_USER",
  message: "Someone else was in configuration mode during the change.",
  hint: "A save includes whatever they had entered by then.",
};

/**
 * Takes a router to `desired`. The router has no candidate configuration and no rollback: each line acts at once. So
 * the change is saved only after it has been read back, and on any failure the lines that were sent are taken back.
 *
 * The caller holds the lock on the router's address. This throws only while nothing has been sent.
 */
export async function transact(
  link: Link,
  start: Start,
  desired: QosConfig,
  options: TransactionOptions = {},
): Promise<Outcome> {
  const { running } = start;
  const { signal, save: maySave = true, isDeclared = (key: string): boolean => desired.objects.has(key) } = options;

  // 1. With nothing to send, at most an earlier run's change is left to save.
  const steps = plan(running.qos, desired);
  if (steps.length === 0) return saveEarlierChange(link, start, options);

  // 2. Refuse a change that may overwrite a line that we cannot read.
  refuseConflicts(running, desired);

  // 3. Lock, and write the journal, from which the next run recovers if this one is killed.
  //    Only a simulator without a state file has no lock and no journal.
  await link.lockRouter();
  link.lock?.markChange();
  await link.journal?.write(journalEntry(start, desired, steps, maySave));

  // 4. Send, line by line. A failure from here on also takes back what an interrupted run had half made.
  const sent = await send(link, steps, signal);
  const toTakeBack = [...interruptedSteps(start), ...sent.begun];
  if (sent.failure) return takeBack(link, start, toTakeBack, sent.failure);

  try {
    // 5. Read back. This throws unless the router holds the change.
    const after = await link.read();
    const { warnings } = checkReadBack({ before: running, desired, steps, isDeclared }, after);
    stopIfAborted(signal);

    // 6. Save. If the save is not confirmed, the change stays on the router, and so does the journal.
    if (maySave) {
      const unconfirmed = await save(link, after, keysOf(steps));
      if (unconfirmed) return unconfirmed;
    }
    return finish(link, after, [...warnings, ...sent.warnings]);
  } catch (error) {
    // 7. Take back: the read-back failed, the run was interrupted, or a reload has lost the change.
    const scope = error instanceof ReadBackError ? error.scope : {};
    return takeBack(link, start, toTakeBack, diagnose(error), scope);
  }
}

interface Sent {
  /** The steps of which a line may have reached the router, including a line that was refused or not answered. */
  readonly begun: Plan;
  readonly warnings: readonly Diagnostic[];
  /** Why the sending stopped early. */
  readonly failure?: Diagnostic;
}

/** Types the steps up to the first failure. It does not throw, since the caller must learn what was begun. */
async function send(link: Link, steps: Plan, signal: AbortSignal | undefined): Promise<Sent> {
  const stepOf = new Map(steps.flatMap((step) => step.commands.map((command) => [command, step] as const)));
  const begun = new Set<Step>();
  link.exchanges = [];
  try {
    const session = await link.session();
    await session.configure(commandsOf(steps), function beforeLine(line) {
      stopIfAborted(signal);
      const step = line.command && stepOf.get(line.command);
      if (step && mayChange(line)) begun.add(step);
    });
    return { begun: [...begun], warnings: session.hasOtherUser ? [OTHER_USER] : [] };
  } catch (error) {
    return { begun: [...begun], warnings: [], failure: diagnose(error) };
  }
}

function stopIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new NetironError("INTERRUPTED", "The change was interrupted.");
}

/** The change is complete, so its journal goes. */
function finish({ journal }: Link, running: RunningConfig, warnings: readonly Diagnostic[]): Applied {
  const journalWarnings = journal ? journal.clear() : [];
  return { status: "applied", running, warnings: [...warnings, ...journalWarnings] };
}

async function saveEarlierChange(link: Link, start: Start, options: TransactionOptions): Promise<Outcome> {
  const { running, recovery } = start;
  const { save: maySave = true, mustBeSaved = [] } = options;
  if (maySave && (await mayBeUnsaved(link, start, mustBeSaved))) {
    await link.lockRouter();
    const unconfirmed = await save(link, running, [...(recovery?.keys ?? []), ...mustBeSaved]);
    if (unconfirmed) return unconfirmed;
  }
  return finish(link, running, []);
}

async function mayBeUnsaved(link: Link, { running, recovery }: Start, keys: readonly string[]): Promise<boolean> {
  if (recovery) return true;
  if (keys.length === 0) return false;
  // If the startup configuration cannot be read, a needless save is the smaller harm.
  return (await compareWithStartup(link, running, keys)) !== "saved";
}
