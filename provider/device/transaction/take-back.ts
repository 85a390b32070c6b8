import { type Diagnostic, messageOf } from "../../../schema/diagnostics/diagnostics.js";
import { inConfigurationMode } from "../../model/command.js";
import { keysOf, type Plan, plan, undoLines } from "../../plan/plan.js";
import { type Exchange, isUnanswered, type Link } from "../link.js";
import { type Attention, needsAttention, type Undone } from "./outcome.js";
import type { Start } from "./recovery.js";
import { type Restored, Undo, type UndoResult, type UndoScope } from "./undo.js";

const MOST_ANSWERS = 10;

/** We do not know the router's QoS error messages, so anything that it said may explain the failure. */
function withAnswers(failure: Diagnostic, exchanges: readonly Exchange[]): Diagnostic {
  const answers = exchanges.flatMap(({ line, said }) =>
    said.length > 0 ? `The router answered "${line.text}" with: ${said.join(" / ")}` : [],
  );
  const distinct = [...new Set(answers)];
  const more = distinct.length - MOST_ANSWERS;
  const rest = more > 0 ? [`It answered ${more} more lines; the session's log, if you keep one, has them all.`] : [];
  return { ...failure, message: [failure.message, ...distinct.slice(0, MOST_ANSWERS), ...rest].join("\n  ") };
}

interface Settled {
  readonly result: UndoResult;
  /** The unanswered lines that may still run, since their session is not known to be over. */
  readonly pending: readonly Exchange[];
}

/**
 * Undoes at once, since traffic feels the half-made change. But a line that got no answer may run after the undo. So
 * this waits for the router to end that line's session, and then looks again.
 */
async function undoAndSettle(link: Link, undo: Undo): Promise<Settled> {
  const waitedFor = new Set<Exchange>();
  for (;;) {
    const result = await undo.run();
    const unanswered = link.exchanges.filter((exchange) => isUnanswered(exchange) && !waitedFor.has(exchange));
    const pending: Exchange[] = [];
    for (const exchange of unanswered) {
      waitedFor.add(exchange);
      if (!(await link.hasEnded(exchange))) pending.push(exchange);
    }
    if (unanswered.length === 0 || pending.length > 0 || !result.isDone) return { result, pending };
    await link.pause();
  }
}

function describeRestored({ recovery }: Start, { foreign, rough }: Restored): string {
  const when = recovery?.isComplete === false ? "before the interrupted run" : "before";
  const lines = `${foreign.length} ${foreign.length === 1 ? "line" : "lines"}`;
  const apart = foreign.length > 0 ? `, apart from ${lines} that this run did not touch` : "";
  const caveat = rough.length > 0 ? ` It prints fewer digits than it takes, so check "${String(rough.at(-1))}".` : "";
  return `The router is as it was ${when}${apart}, and nothing was saved.${caveat}`;
}

/** The steps that these lines belong to. A line of the undo belongs to no step, so it stands for all of them. */
function stepsOf(pending: readonly Exchange[], begun: Plan): Plan {
  const ownersOf = ({ line: { command } }: Exchange): Plan => {
    const owners = begun.filter(({ commands }) => command && commands.includes(command));
    return owners.length > 0 ? owners : begun;
  };
  const owners = new Set(pending.flatMap(ownersOf));
  return begun.filter((step) => owners.has(step));
}

/** After an undo, an earlier run's complete change still waits for its save, so that run's journal comes back. */
async function resetJournal({ journal }: Link, { recovery }: Start): Promise<readonly Diagnostic[]> {
  if (!journal) return [];
  if (recovery?.isComplete) return journal.restore(recovery.entry);
  return journal.clear();
}

/** Ends a transaction that has failed. It never throws, since lines have been sent. */
export async function takeBack(
  link: Link,
  start: Start,
  begun: Plan,
  cause: Diagnostic,
  scope: Omit<UndoScope, "inherited"> = {},
): Promise<Undone | Attention> {
  const { running, base, recovery } = start;
  const failure = withAnswers(cause, link.exchanges);
  const attention = (reasons: readonly string[], remaining: readonly string[]): Attention =>
    needsAttention(link, `${failure.message}\n  ${reasons.join(" ")}`, inConfigurationMode(remaining));
  try {
    const inherited = recovery ? keysOf(plan(base.qos, running.qos)) : [];
    const { result, pending } = await undoAndSettle(link, new Undo(link, base, begun, { ...scope, inherited }));
    const mayStillRun = pending.map(
      ({ line }) => `"${line.text}" got no answer and may still run, since its connection is not known to be over.`,
    );
    if (!result.isDone) {
      return attention(["Undoing the change failed too.", result.obstacle, ...mayStillRun], result.remaining);
    }
    if (pending.length > 0) {
      return attention(["The rest is undone.", ...mayStillRun], undoLines(stepsOf(pending, begun), link.dialect));
    }

    const warnings = await resetJournal(link, start);
    const hint = [failure.hint, describeRestored(start, result)].filter(Boolean).join(" ");
    return { status: "undone", running: result.running, failure: { ...failure, hint }, warnings };
  } catch (error) {
    return attention(["Undoing the change failed too.", messageOf(error)], undoLines(begun, link.dialect));
  }
}
