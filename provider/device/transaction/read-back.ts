import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { QosConfig } from "../../model/qos-config.js";
import { blockId, diffConfigs, type PlacedLine, withHeaders } from "../../config/config-diff.js";
import { commandsOf, keysOf, type Plan } from "../../plan/plan.js";
import type { RunningConfig } from "../../config/running-config.js";
import { LEARN_DIALECT } from "../../plan/unreadable.js";
import { scrub } from "../terminal/terminal-log.js";
import { type Verification, verify } from "./verify.js";

const MOST_QUOTED = 5;

export interface Change {
  readonly before: RunningConfig;
  readonly desired: QosConfig;
  readonly steps: Plan;
  readonly isDeclared: (key: string) => boolean;
}

export class ReadBackError extends NetironError {
  constructor(
    message: string,
    hint: string | undefined,
    /** The objects that are not as they should be, and the read that shows it. */
    readonly scope: { readonly keys: readonly string[]; readonly seen: RunningConfig },
  ) {
    super("VERIFY_FAILED", message, hint);
  }
}

/** The lines of QoS that could not be read and are gone, although we did not remove their block. */
function overwritten({ before, desired }: Change, now: RunningConfig, entered: ReadonlySet<string>): PlacedLine[] {
  const unread = new Set(before.surroundings?.unread.map(({ number }) => number));
  if (unread.size === 0) return [];
  const wentWithItsBlock = (line: PlacedLine): boolean =>
    withHeaders(line.parent).some(({ number }) => {
      const key = before.keysByLine.get(number);
      return key !== undefined && !desired.objects.has(key);
    });
  const { appeared, vanished } = diffConfigs(before, now);
  const hasOnlyMoved = (line: PlacedLine): boolean => appeared.some(({ text }) => text === line.text);
  return vanished.filter(
    (line) =>
      unread.has(line.number) && entered.has(blockId(line.mode)) && !wentWithItsBlock(line) && !hasOnlyMoved(line),
  );
}

/** The new lines in the blocks that we entered, other than ours as we sent them. */
function surprises({ before, steps }: Change, now: RunningConfig, entered: ReadonlySet<string>): PlacedLine[] {
  const sent = new Set(commandsOf(steps).flatMap(({ mode, text }) => [...mode, text]));
  const unread = new Set(now.surroundings?.unread.map(({ number }) => number));
  return diffConfigs(before, now).appeared.filter(
    (line) =>
      unread.has(line.number) || (line.mode.length > 0 && entered.has(blockId(line.mode)) && !sent.has(line.text)),
  );
}

/** Throws unless the router holds the change, and has kept every declared object in the blocks that we entered. */
export function checkReadBack(change: Change, now: RunningConfig): Verification {
  const { desired, steps, isDeclared } = change;
  const entered = new Set(commandsOf(steps).map(({ mode }) => blockId(mode)));
  const isCovered = (key: string): boolean => {
    const object = desired.objects.get(key) ?? now.qos.objects.get(key);
    const commands = object && isDeclared(key) ? object.kind.commands(undefined, object.value) : [];
    return commands.some(({ mode }) => entered.has(blockId(mode)));
  };
  const verification = verify(now, desired, keysOf(steps), isCovered);
  const lost = overwritten(change, now, entered).map(({ printed }) => `"${printed.join("; ")}" is gone.`);
  if (verification.mismatches.length + lost.length === 0) return verification;

  const echoes = surprises(change, now, entered).slice(0, MOST_QUOTED);
  const message = [
    "The change did not read back.",
    ...verification.mismatches,
    ...lost,
    ...echoes.map(({ printed }) => `It prints "${scrub(printed.join("; "), [])}".`),
  ].join(" ");
  const hint = `If the router spells these lines in its own way: ${LEARN_DIALECT}`;
  throw new ReadBackError(message, hint, { keys: verification.keys, seen: now });
}
