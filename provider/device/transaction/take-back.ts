import { type Diagnostic, messageOf } from "../../../schema/diagnostics/diagnostics.js";
import { toLines } from "../../model/command.js";
import { keysOf, type Plan, plan, undoOf } from "../../plan/plan.js";
import type { Exchange, Link } from "../link.js";
import { type Attention, needsAttention, type Undone } from "./outcome.js";
import type { Start } from "./recovery.js";
import { type Restored, Undo, type UndoResult, type UndoScope } from "./undo.js";

const MOST_ANSWERS = 10;

/** No QoS error text is known, so whatever the router said may be the reason. */
function withAnswers(failure: Diagnostic, exchanges: readonly Exchange[]): Diagnostic {
  const answers = exchanges.flatMap(({ line, said }) =>
    said.length > 0 ? `The router answered "${line.text}" with: ${said.join(" / ")}` : [],
  );
  const distinct = [...new Set(answers)];
  const more = distinct.length - MOST_ANSWERS;
  const rest = more > 0 ? [`It answered ${more} more lines; a log has them all.`] : [];
  return { ...failure, message: [failure.message, ...distinct.slice(0, MOST_ANSWERS), ...rest].join("\n  ") };
}

/**
 * Undoes at once, since traffic feels the half-made change. A line without an answer may run after that, so the verdict
 * waits for the end of its session and for one more read. `pending` are the lines whose session is not known to be over.
 */
async function undoAndSettle(link: Link, undo: Undo): Promise<{ result: UndoResult; pending: Exchange[] }> {
  const pending: Exchange[] = [];
  const settled = new Set<Exchange>();
  for (let result = await undo.run(); ; result = await undo.run()) {
    const silent = link.exchanges.filter((exchange) => exchange.isOver && !settled.has(exchange));
    for (const exchange of silent) {
      settled.add(exchange);
      if (!(await link.hasEnded(exchange))) pending.push(exchange);
    }
    if (silent.length === 0 || pending.length > 0 || !result.isDone) return { result, pending };
    await link.pause();
  }
}

function asItWas({ recovery }: Start, { foreign, rough }: Restored): string {
  const when = recovery?.isComplete === false ? "before the interrupted run" : "before";
  const lines = `${foreign.length} ${foreign.length === 1 ? "line" : "lines"}`;
  const apart = foreign.length > 0 ? `, apart from ${lines} that no command of this run was about` : "";
  const caveat = rough.length > 0 ? ` It prints fewer digits than it takes, so check "${String(rough.at(-1))}".` : "";
  return `The router is as it was ${when}${apart}, and nothing was saved.${caveat}`;
}

/** The undo of the steps that these lines belong to. A line of an undo has none, and is covered by all of it. */
function undoOfLines(link: Link, begun: Plan, pending: readonly Exchange[]): string[] {
  const stepsOf = ({ line: { command } }: Exchange): Plan => {
    const own = begun.filter(({ commands }) => command && commands.includes(command));
    return own.length > 0 ? own : begun;
  };
  const steps = new Set(pending.flatMap(stepsOf));
  return toLines(link.dialect.spell(undoOf(begun.filter((step) => steps.has(step)))));
}

const inConfiguration = (lines: readonly string[]): string[] => ["configure terminal", ...lines, "end"];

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
  const attention = (obstacle: string, remaining: readonly string[]): Attention =>
    needsAttention(link, `${failure.message}\n  ${obstacle}`, inConfiguration(remaining));
  try {
    const inherited = recovery ? keysOf(plan(base.qos, running.qos)) : [];
    const { result, pending } = await undoAndSettle(link, new Undo(link, base, begun, { ...scope, inherited }));
    const unanswered = pending.map(
      ({ line }) => `"${line.text}" got no answer and may still run, since its connection is not known to be over.`,
    );
    if (!result.isDone)
      return attention(["Undoing the change failed too.", result.obstacle, ...unanswered].join(" "), result.remaining);
    if (pending.length > 0)
      return attention(["The rest is undone.", ...unanswered].join(" "), undoOfLines(link, begun, pending));

    const warnings =
      (await (recovery?.isComplete ? link.journal?.restore(recovery.entry) : link.journal?.clear())) ?? [];
    const hint = [failure.hint, asItWas(start, result)].filter(Boolean).join(" ");
    return { status: "undone", running: result.running, failure: { ...failure, hint }, warnings };
  } catch (error) {
    return attention(`Undoing the change failed too. ${messageOf(error)}`, toLines(link.dialect.spell(undoOf(begun))));
  }
}
