import { type Diagnostic, messageOf, NetironError } from "../../schema/diagnostics.js";
import { toLines } from "../features/command.js";
import type { QosConfig } from "../features/qos-config.js";
import type { Step } from "../features/step.js";
import { commandsOf, keysOf, type Plan, plan } from "../plan/plan.js";
import type { RunningConfig } from "../plan/running-config.js";
import type { Link } from "./link.js";
import { journalEntry, type Start } from "./recovery.js";
import { undo, unreadEchoes } from "./undo.js";
import { verify } from "./verify.js";

export type Outcome =
  /** Read back, and saved unless that was turned off. */
  | { readonly status: "applied"; readonly running: RunningConfig; readonly warnings: readonly Diagnostic[] }
  /** The router is as it was, and nothing was saved. */
  | { readonly status: "undone"; readonly running: RunningConfig; readonly failure: Diagnostic }
  /** Neither could be reached. `remaining` is what a person has to type. */
  | { readonly status: "attention"; readonly failure: Diagnostic; readonly remaining: readonly string[] };

export interface TransactionOptions {
  /** Stops and undoes, unless the save has begun. */
  readonly signal?: AbortSignal;
  /** With false, `write memory` is never sent. */
  readonly save?: boolean;
  /** Objects that an earlier run may have changed without saving. With nothing to send, they are saved if need be. */
  readonly mustBeSaved?: readonly string[];
}

const CHANGE_LOST = "CHANGE_LOST";

export function diagnose(error: unknown): Diagnostic {
  return error instanceof NetironError
    ? error.diagnostic
    : { severity: "error", code: "INTERNAL", message: messageOf(error) };
}

function needsAttention(message: string, remaining: readonly string[]): Outcome {
  const hint = [
    "Check the router, and enter what is still missing of this:",
    ...remaining.map((line) => `    ${line}`),
  ].join("\n");
  return { status: "attention", remaining, failure: { severity: "error", code: "NEEDS_ATTENTION", message, hint } };
}

async function fail(link: Link, { base, recovery }: Start, begun: Plan, failure: Diagnostic): Promise<Outcome> {
  const result = await undo(link, base, begun);
  if (!result.isDone) {
    const remaining = ["configure terminal", ...toLines(result.remaining), "end"];
    return needsAttention(`${failure.message} Undoing the change failed too. ${result.obstacle}`, remaining);
  }
  if (recovery?.isComplete) await link.journal?.write(recovery.entry);
  else link.journal?.clear();
  const when = recovery?.isComplete === false ? "before the interrupted run" : "before";
  const hint = [failure.hint, `The router is as it was ${when}, and nothing was saved.`].filter(Boolean).join(" ");
  return { status: "undone", running: result.running, failure: { ...failure, hint } };
}

async function isUnsaved(link: Link, running: RunningConfig, keys: readonly string[]): Promise<boolean> {
  if (keys.length === 0) return false;
  const startup = await link.readStartup();
  const unsaved = startup && new Set(keysOf(plan(startup.qos, running.qos)));
  // Where it cannot be told, a needless save is the smaller harm.
  return !unsaved || keys.some((key) => unsaved.has(key));
}

type Applied = Extract<Outcome, { status: "applied" }>;

/** A connection that was lost may have been a reload, after which a save would keep the old state, and pass for ours. */
async function requireStillRunning(link: Link, { running }: Applied, keys: readonly string[]): Promise<void> {
  const { mismatches } = verify(await link.read(), running.qos, keys);
  if (mismatches.length > 0)
    throw new NetironError(
      CHANGE_LOST,
      ["The change was gone before it was saved, as after a reload.", ...mismatches].join(" "),
    );
}

const isLost = (error: unknown): boolean => diagnose(error).code === CHANGE_LOST;

async function conclude(link: Link, applied: Applied, keys: readonly string[], saves: boolean): Promise<Outcome> {
  const attempt = async (): Promise<void> => {
    if (!link.isConnected) await requireStillRunning(link, applied, keys);
    if (!(await (await link.session()).save()).isConfirmed)
      throw new NetironError("SAVE_FAILED", "It was not confirmed.");
  };
  try {
    if (saves) await attempt().catch((error: unknown) => (isLost(error) ? Promise.reject(error as Error) : attempt()));
  } catch (error) {
    if (isLost(error)) throw error;
    return needsAttention(`The change is running, but saving it failed twice: ${messageOf(error)}`, ["write memory"]);
  }
  link.journal?.clear();
  return applied;
}

const COMPANY: Diagnostic = {
  severity: "warning",
  code: "OTHER_USER",
  message: "Someone else was in configuration mode during the change.",
  hint: "A save includes whatever they had entered by then.",
};

/** Sends the steps and reads them back. `begun` collects those that may have reached the router. */
async function carryOut(
  link: Link,
  before: RunningConfig,
  desired: QosConfig,
  steps: Plan,
  begun: Set<Step>,
  signal?: AbortSignal,
): Promise<Applied> {
  const stepOf = new Map(steps.flatMap((step) => step.commands.map((command) => [command, step] as const)));
  const stopIfAsked = (): void => {
    if (signal?.aborted) throw new NetironError("INTERRUPTED", "The change was interrupted.");
  };
  const session = await link.session();
  await session.configure(commandsOf(steps), ({ command, text }) => {
    stopIfAsked();
    const step = command && stepOf.get(command);
    // Entering a port changes nothing, where entering a map makes it.
    if (step && !text.startsWith("interface ")) begun.add(step);
  });
  const running = await link.read();
  const { mismatches, warnings } = verify(running, desired, keysOf(steps));
  if (mismatches.length > 0) {
    const echoes = unreadEchoes(before, running, steps).map((line) => `It prints "${line}", which cannot be read.`);
    throw new NetironError("VERIFY_FAILED", ["The change did not read back.", ...mismatches, ...echoes].join(" "));
  }
  stopIfAsked();
  return { status: "applied", running, warnings: session.hasCompany ? [...warnings, COMPANY] : warnings };
}

/**
 * Takes a router to `desired`. It has no candidate configuration and no rollback, so: write the journal, send line by
 * line, read back, compare, and only then save. On any failure, take back what was begun. The caller holds the lock.
 */
export async function transact(
  link: Link,
  start: Start,
  desired: QosConfig,
  options: TransactionOptions = {},
): Promise<Outcome> {
  const { running, base, recovery } = start;
  const { save = true, mustBeSaved = [] } = options;
  const steps = plan(running.qos, desired);
  if (steps.length === 0) {
    const saves = save && (recovery !== undefined || (await isUnsaved(link, running, mustBeSaved)));
    if (saves) await link.lockRouter();
    return conclude(
      link,
      { status: "applied", running, warnings: [] },
      [...(recovery?.keys ?? []), ...mustBeSaved],
      saves,
    );
  }

  // What an interrupted run has made counts as begun, so that a failure now takes that back too.
  const begun = new Set(recovery ? plan(base.qos, running.qos) : []);
  await link.lockRouter();
  link.lock?.markChange();
  await link.journal?.write(journalEntry(base.qos, desired, [...begun, ...steps], save));
  const takeBack = (error: unknown): Promise<Outcome> => fail(link, start, [...begun], diagnose(error));
  return carryOut(link, running, desired, steps, begun, options.signal).then(
    (applied) =>
      conclude(link, applied, keysOf(steps), save).catch((error: unknown) => {
        if (!isLost(error)) throw error;
        return takeBack(error);
      }),
    takeBack,
  );
}
