import { messageOf } from "../../schema/diagnostics.js";
import type { Link } from "../device/link.js";
import { RefusedCommand } from "../device/session.js";
import { undo } from "../device/undo.js";
import { type Command } from "../features/command.js";
import { commandsOf, type Plan } from "../plan/plan.js";
import type { RunningConfig } from "../plan/running-config.js";
import { attribute } from "./attribution.js";
import { type ConfigDiff, diffConfigs, isSameConfig, type PlacedLine } from "../plan/config-diff.js";

/** What keeps the router from being as it was. `remaining` may hold its own lines, and so stays out of the report. */
export interface Leftover {
  readonly obstacle: string;
  readonly remaining: readonly string[];
}

const opposite = (text: string): string => (text.startsWith("no ") ? text.slice(3) : `no ${text}`);

/** For lines that no feature reads, so that no plan can be made. A block goes as a whole. */
function reversal({ appeared, vanished }: ConfigDiff): string[] {
  const isInNewBlock = ({ mode }: PlacedLine): boolean => appeared.some(({ text }) => mode.includes(text));
  const removals = appeared
    .filter((line) => !isInNewBlock(line))
    .map(({ mode, text }) => ({ mode, text: opposite(text) }));
  return [...removals, ...vanished].flatMap(({ mode, text }) => [...mode, text, ...mode.map(() => "exit")]);
}

function leftover(obstacle: string, lines: readonly string[]): Leftover {
  return { obstacle, remaining: ["configure terminal", ...lines, "end"] };
}

export function compareWithStart(start: RunningConfig, now: RunningConfig): Leftover | undefined {
  if (isSameConfig(start, now)) return undefined;
  return leftover(
    "It differs in lines that no undo covers; someone else may have changed them.",
    reversal(diffConfigs(start, now)),
  );
}

/** A step that never landed refuses its undo, which is no reason to stop. */
async function sendAnyway(link: Link, commands: readonly Command[]): Promise<void> {
  try {
    await (await link.session()).configure(commands);
  } catch (error) {
    if (!(error instanceof RefusedCommand)) throw error;
  }
}

/** Takes back what a probe has begun, and compares the whole configuration. Never throws. */
export async function restore(link: Link, start: RunningConfig, begun: Plan): Promise<Leftover | undefined> {
  const result = await undo(link, start, begun);
  if (!result.isDone) return leftover(result.obstacle, result.remaining);

  const { appeared } = diffConfigs(start, result.running);
  if (attribute(appeared, commandsOf(begun)).size === 0) return compareWithStart(start, result.running);
  // The router prints a line of ours in a way that is not even taken for QoS, so the undo has not seen it.
  try {
    for (const step of begun.toReversed()) await sendAnyway(link, step.undo);
    return compareWithStart(start, await link.read());
  } catch (error) {
    return leftover(messageOf(error), reversal(diffConfigs(start, result.running)));
  }
}
