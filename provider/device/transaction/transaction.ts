import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { Step } from "../../model/step.js";
import { commandsOf, keysOf, plan } from "../../plan/plan.js";
import { refuseConflicts } from "../../plan/unreadable.js";
import type { Link } from "../link.js";
import { type Applied, type Attention, diagnose, type Outcome } from "./outcome.js";
import { type Change, checkReadBack, ReadBackError } from "./read-back.js";
import { journalEntry, type Start } from "./recovery.js";
import { isSaved, save } from "./save.js";
import { mayChange } from "../terminal/session.js";
import { takeBack } from "./take-back.js";

export interface TransactionOptions {
  /** Stops and undoes, unless the save has begun. */
  readonly signal?: AbortSignal;
  /** With false, `write memory` is never sent. */
  readonly save?: boolean;
  /** Objects that an earlier run may have changed without saving. With nothing to send, they are saved if need be. */
  readonly mustBeSaved?: readonly string[];
  /** The read-back covers these in each block that is entered. Defaults to all of `desired`. */
  readonly isDeclared?: (key: string) => boolean;
}

const OTHER_USER: Diagnostic = {
  severity: "warning",
  code: "OTHER_USER",
  message: "Someone else was in configuration mode during the change.",
  hint: "A save includes whatever they had entered by then.",
};

/** Sends the steps and reads them back. `begun` collects those that may have reached the router. */
async function carryOut(link: Link, change: Change, begun: Set<Step>, signal?: AbortSignal): Promise<Applied> {
  const { steps } = change;
  const stepOf = new Map(steps.flatMap((step) => step.commands.map((command) => [command, step] as const)));
  const stopIfAsked = (): void => {
    if (signal?.aborted) throw new NetironError("INTERRUPTED", "The change was interrupted.");
  };
  const session = await link.session();
  await session.configure(commandsOf(steps), (line) => {
    stopIfAsked();
    const step = line.command && stepOf.get(line.command);
    if (step && mayChange(line)) begun.add(step);
  });
  const running = await link.read();
  const { warnings } = checkReadBack(change, running);
  stopIfAsked();
  return { status: "applied", running, warnings: session.hasOtherUser ? [...warnings, OTHER_USER] : warnings };
}

async function conclude(
  link: Link,
  applied: Applied,
  keys: readonly string[],
  saves: boolean,
): Promise<Applied | Attention> {
  const trouble = saves ? await save(link, applied.running, keys) : undefined;
  return trouble ?? { ...applied, warnings: [...applied.warnings, ...(link.journal?.clear() ?? [])] };
}

async function saveIfNeedBe(link: Link, { running, recovery }: Start, options: TransactionOptions): Promise<Outcome> {
  const { save: maySave = true, mustBeSaved = [] } = options;
  // Where it cannot be told, a needless save is the smaller harm.
  const isNeeded = async (): Promise<boolean> =>
    recovery !== undefined || (mustBeSaved.length > 0 && (await isSaved(link, running, mustBeSaved)) !== true);
  const saves = maySave && (await isNeeded());
  if (saves) await link.lockRouter();
  return conclude(
    link,
    { status: "applied", running, warnings: [] },
    [...(recovery?.keys ?? []), ...mustBeSaved],
    saves,
  );
}

/**
 * Takes a router to `desired`. It has no candidate configuration and no rollback, so: write the journal, send line by
 * line, read back, compare, and only then save. On any failure, take back what was begun. The caller holds the lock.
 * It throws only while nothing has been sent.
 */
export async function transact(
  link: Link,
  start: Start,
  desired: QosConfig,
  options: TransactionOptions = {},
): Promise<Outcome> {
  const { running, base, recovery } = start;
  const { save: saves = true, isDeclared = (key: string): boolean => desired.objects.has(key) } = options;
  const steps = plan(running.qos, desired);
  if (steps.length === 0) return saveIfNeedBe(link, start, options);
  refuseConflicts(running, desired);

  // What an interrupted run has made counts as begun, so that a failure now takes that back too.
  const begun = new Set(recovery ? plan(base.qos, running.qos) : []);
  await link.lockRouter();
  link.lock?.markChange();
  await link.journal?.write(journalEntry(base, desired, [...begun, ...steps], saves));
  link.exchanges = [];
  try {
    const applied = await carryOut(link, { before: running, desired, steps, isDeclared }, begun, options.signal);
    return await conclude(link, applied, keysOf(steps), saves);
  } catch (error) {
    return takeBack(link, start, [...begun], diagnose(error), error instanceof ReadBackError ? error.scope : {});
  }
}
