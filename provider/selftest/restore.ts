import type { Link } from "../device/link.js";
import { undo } from "../device/transaction/undo.js";
import type { Dialect } from "../config/dialect/dialect.js";
import { opposite } from "../config/dialect/shapes.js";
import { inConfigurationMode } from "../model/command.js";
import { type ConfigDiff, diffConfigs, isSameConfig, type PlacedLine } from "../config/config-diff.js";
import { type Plan, undoLines, undoOf } from "../plan/plan.js";
import type { RunningConfig } from "../config/running-config.js";

/** What keeps the router from being as it was. `remaining` may hold its own lines, and so stays out of the report. */
export interface Leftover {
  readonly obstacle: string;
  readonly remaining: readonly string[];
}

/**
 * The commands that reverse a difference in lines that no feature reads, and so no plan covers. A block is removed
 * whole.
 */
function reversal({ appeared, vanished }: ConfigDiff): string[] {
  const isInNewBlock = ({ mode }: PlacedLine): boolean => appeared.some(({ text }) => mode.includes(text));
  const removals = appeared
    .filter((line) => !isInNewBlock(line))
    .map(({ mode, text }) => ({ mode, text: opposite(text) }));
  return [...removals, ...vanished].flatMap(({ mode, text }) => [...mode, text, ...mode.map(() => "exit")]);
}

function leftover(obstacle: string, lines: readonly string[]): Leftover {
  return { obstacle, remaining: inConfigurationMode(lines) };
}

export function compareWithStart(start: RunningConfig, now: RunningConfig): Leftover | undefined {
  if (isSameConfig(start, now)) return undefined;
  return leftover(
    "It differs in lines that no undo covers; someone else may have changed them.",
    reversal(diffConfigs(start, now)),
  );
}

/**
 * For lines that are so unlike ours that the undo took them for someone else's. A probe only adds, so taking back each
 * of its steps removes nothing else. One that never landed is refused, which is no reason to stop.
 */
async function undoBlindly(link: Link, begun: Plan, dialect: Dialect): Promise<RunningConfig> {
  const session = await link.session();
  await session.configure(undoOf(begun), undefined, { dialect, onRefusal: () => undefined });
  return link.read();
}

/** A line that got no answer may still run, until the router has ended its session. */
async function unansweredLine(link: Link): Promise<string | undefined> {
  for (const exchange of link.exchanges) if (!(await link.hasEnded(exchange))) return exchange.line.text;
  return undefined;
}

/**
 * Takes back what a probe has begun, and compares the whole configuration. Never throws. `provenTyping` is for a run
 * under a dialect whose lines the router may refuse.
 */
export async function restore(
  link: Link,
  start: RunningConfig,
  begun: Plan,
  provenTyping = link.dialect,
): Promise<Leftover | undefined> {
  const unanswered = await unansweredLine(link);
  const result = await undo(link, start, begun);
  const left = result.isDone ? compareWithStart(start, result.running) : leftover(result.obstacle, result.remaining);
  if (unanswered !== undefined) {
    return left ?? leftover(`"${unanswered}" got no answer, and may still run.`, undoLines(begun, link.dialect));
  }
  if (!left || !link.isConnected) return left;
  try {
    const { appeared } = diffConfigs(start, await link.read());
    if (appeared.length === 0) return left;
    const afterBlindUndo = await undoBlindly(link, begun, provenTyping);
    return isSameConfig(start, afterBlindUndo) ? undefined : left;
  } catch {
    return left;
  }
}
