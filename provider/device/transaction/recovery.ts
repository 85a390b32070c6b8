import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { toLines } from "../../model/command.js";
import type { QosObject } from "../../model/object-kind.js";
import { isSatisfied, QosConfig } from "../../model/qos-config.js";
import { applyPatch, patchTowards } from "../../review/patch.js";
import { commandsOf, keysOf, type Plan, plan, renderConfig, undoOf } from "../../plan/plan.js";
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
  readonly warnings: readonly Diagnostic[];
}

export const cleanStart = (running: RunningConfig, warnings: Diagnostic[] = []): Start => ({
  running,
  base: running,
  warnings,
});

export function journalEntry(
  { qos: origin, dialect }: RunningConfig,
  desired: QosConfig,
  work: Plan,
  saves: boolean,
): JournalEntry {
  const keys = new Set(keysOf(work));
  const linesOf = ({ objects }: QosConfig): string[] =>
    renderConfig(new QosConfig(new Map([...objects].filter(([key]) => keys.has(key)))));
  return {
    version: JOURNAL_VERSION,
    startedAt: new Date().toISOString(),
    saves,
    before: linesOf(origin),
    after: linesOf(desired),
    commands: toLines(dialect.spell(commandsOf(work))),
    undo: toLines(dialect.spell(undoOf(work))),
  };
}

function interruption({ startedAt }: JournalEntry, state: string, hint: string, link: Link): Diagnostic {
  const position = link.journal && { file: link.journal.file };
  return { severity: "warning", code: "INTERRUPTED_RUN", message: `A run of ${startedAt} ${state}.`, hint, position };
}

/**
 * A port's line is there or not, so one that is neither of the journal's two is someone's later work. An object of
 * several lines can be caught in between, and cannot be told apart so.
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

async function recover(link: Link, running: RunningConfig, entry: JournalEntry): Promise<Start> {
  const parse = (lines: readonly string[]): QosConfig =>
    parseRunningConfig([...lines, "end"].join("\n"), { file: "journal", hardware: running.hardware, isLive: true }).qos;
  const [before, after] = [parse(entry.before), parse(entry.after)];
  const touched = [...new Set([...before.objects.keys(), ...after.objects.keys()])];
  const keys = touched.filter((key) => !isOthersWork(key, running, [before, after]));
  const withObjectsOf = (model: QosConfig): QosConfig =>
    applyPatch(running, { ...patchTowards(model, keys), exactly: true });
  const matches = (model: QosConfig): boolean => plan(running.qos, withObjectsOf(model)).length === 0;

  const isComplete = verify(running, after, touched).mismatches.length === 0;
  if (matches(before) || (isComplete && !entry.saves)) return cleanStart(running);
  const startup = await link.readStartup();
  if (startup && matches(startup.qos)) {
    const state = "did not finish, and someone has saved its objects since";
    return cleanStart(running, isComplete ? [] : [interruption(entry, state, "They are taken as they are.", link)]);
  }
  const warning = isComplete
    ? interruption(entry, "made its change, and did not save it", "The next apply saves it.", link)
    : interruption(
        entry,
        "left its change half made",
        "The next apply finishes what is declared, and takes back the rest.",
        link,
      );
  const base = isComplete ? running : { ...running, qos: withObjectsOf(before) };
  return { running, base, recovery: { entry, keys, isComplete }, warnings: [warning] };
}

/** Reads the router, and what an interrupted run has left in its journal. */
export async function readStart(link: Link): Promise<Start> {
  // Before the router, so that a run that begins meanwhile is not taken for an interrupted one.
  const [entry, rival] = [link.journal?.read(), link.lock?.rival()];
  const running = await link.read();
  if (rival)
    return cleanStart(running, [{ ...rival.diagnostic, severity: "warning", hint: "What was read may be half made." }]);
  if (!entry) return cleanStart(running);
  const start = await recover(link, running, entry);
  // A journal that has been overtaken must not take someone's later change for half-made work.
  if (start.recovery || link.journal?.read()?.startedAt !== entry.startedAt) return start;
  return { ...start, warnings: [...start.warnings, ...link.journal.clear()] };
}
