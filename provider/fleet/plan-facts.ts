import { type Effect, effectsOf } from "../analysis/effects/index.js";
import { toLines } from "../model/command.js";
import { formatCommands } from "../plan/format-plan.js";
import { type Gap, gapsOf } from "../plan/gaps.js";
import { commandsOf, undoOf, unverifiedLines } from "../plan/plan.js";
import type { Position } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePlan } from "./survey.js";

export interface StepFacts {
  readonly summary: string;
  readonly impact?: string;
  readonly takesEffectAfter?: string;
}

/** All that any format shows of a plan, as plain data. A shard's result stores it: docs/reference/formats.md. */
export interface PlanFacts {
  readonly name: string;
  /** Where the policy has the device. */
  readonly position: Position;
  /** An interrupted run may have left nothing to do but the save. */
  readonly isPending: boolean;
  readonly steps: readonly StepFacts[];
  readonly commands: readonly string[];
  readonly undo: readonly string[];
  /** The same two for people: indented, and with unverified spellings marked. */
  readonly shownCommands: readonly string[];
  readonly shownUndo: readonly string[];
  readonly effects: readonly Effect[];
  /** Missing from the result of a release that did not work them out. */
  readonly gaps?: readonly Gap[];
  readonly unverified: readonly string[];
  readonly unmanaged: readonly string[];
}

function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}

/** No format shows them all, so each is worked out when it is first read. */
export function factsOf({ device, start, review, steps }: Omit<DevicePlan, "facts">): PlanFacts {
  const { dialect } = start.running;
  const [forward, back] = [once(() => dialect.spell(commandsOf(steps))), once(() => dialect.spell(undoOf(steps)))];
  const computations: { [Key in keyof PlanFacts]-?: () => PlanFacts[Key] } = {
    name: () => device.name,
    position: () => device.locate([]),
    isPending: () => steps.length > 0 || start.recovery !== undefined,
    steps: () =>
      steps.map(({ summary, impact, followUp }) => ({ summary, impact, takesEffectAfter: followUp?.action })),
    commands: () => toLines(forward()),
    undo: () => toLines(back()),
    shownCommands: () => formatCommands(forward()),
    shownUndo: () => formatCommands(back()),
    effects: () => (steps.length > 0 ? effectsOf(start.running, review.desired) : []),
    gaps: () => gapsOf(start.running.qos, steps),
    unverified: () => unverifiedLines(forward()),
    unmanaged: () => review.unmanaged,
  };
  const facts = {};
  for (const [key, compute] of Object.entries<() => unknown>(computations))
    Object.defineProperty(facts, key, { get: once(compute), enumerable: true });
  return facts as PlanFacts;
}
