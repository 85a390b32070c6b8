import { setTimeout } from "node:timers/promises";
import { messageOf, NetironError } from "../../schema/diagnostics.js";
import type { Command } from "../features/command.js";
import type { UnreadLine } from "../features/router.js";
import { applyPatch, patchTowards } from "../plan/patch.js";
import { commandsOf, keysOf, type Plan, plan, undoOf } from "../plan/plan.js";
import type { RunningConfig } from "../plan/running-config.js";
import type { Link } from "./link.js";
import { RefusedCommand } from "./session.js";

export type UndoResult =
  | { readonly isDone: true; readonly running: RunningConfig }
  | { readonly isDone: false; readonly obstacle: string; readonly remaining: readonly Command[] };

/** New lines that we cannot read and that start like one that we sent: the router may print ours in another way. */
export function unreadEchoes(before: RunningConfig, now: RunningConfig, sent: Plan): string[] {
  const identify = ({ port, key, text }: UnreadLine): string => JSON.stringify([port, key, text]);
  const firstWord = (text = ""): string => text.split(" ")[0] ?? "";
  const known = new Set(before.surroundings?.unread.map(identify));
  const starts = new Set(commandsOf(sent).flatMap(({ mode, text }) => [...mode, text].map(firstWord)));
  const fresh = now.surroundings?.unread.filter((line) => !known.has(identify(line))) ?? [];
  return fresh.map(({ text }) => text).filter((text) => starts.has(firstWord(text)));
}

/** For lines that a read cannot find. A step that never landed refuses its undo, which is no reason to stop. */
async function undoBlindly(link: Link, begun: Plan): Promise<void> {
  for (const { undo } of begun.toReversed()) {
    await (await link.session()).configure(undo).catch((error: unknown) => {
      if (!(error instanceof RefusedCommand)) throw error;
    });
  }
}

/** Plans afresh from what the router holds, since a step may have been cut short anywhere. */
export async function undo(link: Link, before: RunningConfig, begun: Plan): Promise<UndoResult> {
  if (begun.length === 0) return { isDone: true, running: before };
  const restore = { ...patchTowards(before.qos, keysOf(begun)), exactly: true };
  let remaining = undoOf(begun);
  let obstacle = "The router does not take it.";
  // Each round starts with a read, so the last one only tells what is left.
  for (const mayType of [true, true, false]) {
    try {
      const running = await link.read();
      const [echo] = unreadEchoes(before, running, begun);
      if (echo !== undefined) {
        [remaining, obstacle] = [undoOf(begun), `The router still has "${echo}".`];
        if (mayType) await undoBlindly(link, begun);
        continue;
      }
      remaining = commandsOf(plan(running.qos, applyPatch(running, restore)));
      if (remaining.length === 0) return { isDone: true, running };
      if (mayType) await (await link.session()).configure(remaining);
    } catch (error) {
      obstacle = messageOf(error);
      const code = error instanceof NetironError ? error.code : undefined;
      // A login server may lock the account at the next try.
      if (code === "LOGIN_FAILED" || code === "ENABLE_FAILED") break;
      if (code === "CONNECTION_FAILED" && mayType) await setTimeout(link.retryDelayMs);
    }
  }
  return { isDone: false, obstacle, remaining };
}
