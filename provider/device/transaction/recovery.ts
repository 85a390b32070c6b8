import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { toLines } from "../../model/command.js";
import type { Hardware } from "../../model/hardware.js";
import { isSameObject, type QosObject } from "../../model/object-kind.js";
import { isSatisfied, QosConfig } from "../../model/qos-config.js";
import { applyPatch, patchTowards } from "../../review/patch.js";
import { commandsOf, keysOf, type Plan, plan, renderConfig, undoLines } from "../../plan/plan.js";
import { parseRunningConfig, type RunningConfig } from "../../config/running-config.js";
import { JOURNAL_VERSION, type JournalEntry } from "./journal.js";
import type { Link } from "../link.js";
import { verify } from "./verify.js";

/** What is left of a run that ended in neither the old state nor the saved new one. */
export interface Recovery {
  readonly entry: JournalEntry;
  readonly keys: readonly string[];
  /** Whether only the save is missing. */
  readonly isComplete: boolean;
}

/** Where a transaction begins. */
export interface Start {
  readonly running: RunningConfig;
  /**
   * What declarations are laid over: `running`, with a half-made change taken back. So the next plan finishes the part
   * that is still declared, and undoes the rest.
   */
  readonly base: RunningConfig;
  readonly recovery?: Recovery;
  /** How much of a journal's change the router has. Only `saved` proves that its transaction has ended. */
  readonly ofJournal?: "nothing" | "part" | "all" | "saved";
  readonly warnings: readonly Diagnostic[];
}

export const cleanStart = (running: RunningConfig, warnings: Diagnostic[] = []): Start => ({
  running,
  base: running,
  warnings,
});

/** What an interrupted run has half made. A failure takes that back too. */
export const interruptedSteps = ({ running, base, recovery }: Start): Plan =>
  recovery ? plan(base.qos, running.qos) : [];

/** Objects from their lines, as a journal or a state has them. */
export function parseStored(lines: readonly string[], hardware: Hardware): RunningConfig {
  return parseRunningConfig([...lines, "end"].join("\n"), { file: "journal", hardware, isLive: true });
}

export function journalEntry(start: Start, desired: QosConfig, steps: Plan, saves: boolean): JournalEntry {
  const { qos: origin, dialect } = start.base;
  const work = [...interruptedSteps(start), ...steps];
  const keys = new Set(keysOf(work));
  const linesOf = ({ objects }: QosConfig): string[] =>
    renderConfig(new QosConfig(new Map([...objects].filter(([key]) => keys.has(key)))));
  const between = start.running.qos
    .pick(start.recovery?.keys ?? [])
    .filter((held) => ![origin, desired].some(({ objects }) => isSameObject(objects.get(held.key), held)));
  return {
    version: JOURNAL_VERSION,
    startedAt: new Date().toISOString(),
    saves,
    before: linesOf(origin),
    after: linesOf(desired),
    ...(between.length > 0 && { between: linesOf(start.running.qos.only(between.map(({ key }) => key))) }),
    commands: toLines(dialect.spell(commandsOf(work))),
    undo: undoLines(work, dialect),
  };
}

function interruptedRun(link: Link, { startedAt }: JournalEntry, state: string, hint: string): Diagnostic {
  const position = link.journal?.position;
  return { severity: "warning", code: "INTERRUPTED_RUN", message: `A run of ${startedAt} ${state}.`, hint, position };
}

/**
 * Whether someone has changed a one-line object of a port since the interrupted run: it is then neither the journal's
 * old line nor its new one. An object of several lines may be half made, so this test says nothing about it.
 */
function isOthersWork(key: string, { qos, hardware }: RunningConfig, ours: readonly QosConfig[]): boolean {
  const held = qos.objects.get(key);
  if (held?.kind.port?.(held.value) === undefined) return false;
  const versions = ours.flatMap(({ objects }) => objects.get(key) ?? []);
  const isOneLine = [held, ...versions].every(({ kind, value }) => kind.commands(undefined, value).length === 1);
  const explains = (version: QosObject): boolean =>
    isSatisfied(version, qos, hardware) || version.kind.mayAdjust?.(version.value, held.value, hardware) === true;
  return isOneLine && !versions.some(explains);
}

/** Compares the router with the journal, to learn how far the interrupted run got. */
async function recover(link: Link, running: RunningConfig, entry: JournalEntry): Promise<Start> {
  const before = parseStored(entry.before, running.hardware).qos;
  const after = parseStored(entry.after, running.hardware).qos;
  const versions = [before, after, parseStored(entry.between ?? [], running.hardware).qos];
  const touched = [...new Set(versions.flatMap(({ objects }) => [...objects.keys()]))];
  const keys = touched.filter((key) => !isOthersWork(key, running, versions));
  const withObjectsOf = (model: QosConfig): QosConfig =>
    applyPatch(running, { ...patchTowards(model, keys), exactly: true });
  const matches = (model: QosConfig): boolean => plan(running.qos, withObjectsOf(model)).length === 0;

  const isComplete = verify(running, after, touched).mismatches.length === 0;

  const early = entry.isNewToStartup ? await link.readStartup() : undefined;
  // Whatever differs from it now is then someone's later change.
  if (early && verify(early, after, touched).keys.length === 0) return { ...cleanStart(running), ofJournal: "saved" };

  // The run changed nothing, or did all that it was asked to.
  if (matches(before)) return { ...cleanStart(running), ofJournal: "nothing" };
  if (isComplete && !entry.saves) return { ...cleanStart(running), ofJournal: "all" };

  const startup = early ?? (await link.readStartup());
  const isSaved = startup !== undefined && matches(startup.qos);
  if (isSaved && isComplete) return { ...cleanStart(running), ofJournal: "all" };
  if (isSaved) {
    const state = "did not finish, and someone has saved its objects since";
    const hint = "Nothing is finished or undone: the plan starts from what the router has now.";
    return { ...cleanStart(running, [interruptedRun(link, entry, state, hint)]), ofJournal: "part" };
  }

  const recovery = { entry, keys, isComplete };
  if (isComplete) {
    const warning = interruptedRun(link, entry, "made its change, and did not save it", "The next apply saves it.");
    return { running, base: running, recovery, ofJournal: "all", warnings: [warning] };
  }
  const hint = "The next apply finishes what is declared, and takes back the rest.";
  const warning = interruptedRun(link, entry, "left its change half made", hint);
  return {
    running,
    base: { ...running, qos: withObjectsOf(before) },
    recovery,
    ofJournal: "part",
    warnings: [warning],
  };
}

/** Reads the router, and what an interrupted run has left in its journal. */
export async function readStart(link: Link): Promise<Start> {
  const { journal, lock } = link;
  // These two are read before the router, so that a run that begins meanwhile is not taken for an interrupted one.
  const entry = journal?.read();
  const otherRun = lock?.otherRun();
  const running = await link.read();
  if (otherRun) {
    const warning: Diagnostic = {
      ...otherRun.diagnostic,
      severity: "warning",
      hint: "What was read may include that run's half-made change.",
    };
    return cleanStart(running, [warning]);
  }
  if (!journal || !entry) return cleanStart(running);

  const start = await recover(link, running, entry);
  if (start.recovery) return start;
  // The journal is out of date. If it stayed, someone's later change would look like our half-made work.
  const belongsToNewerRun = journal.read()?.startedAt !== entry.startedAt;
  if (belongsToNewerRun) return start;
  return { ...start, warnings: [...start.warnings, ...journal.clear()] };
}
