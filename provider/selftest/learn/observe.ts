import { diagnose } from "../../device/transaction/outcome.js";
import { Dialect } from "../../config/dialect/dialect.js";
import { fitsAlong } from "../../config/dialect/shapes.js";
import type { Command } from "../../model/command.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { Step } from "../../model/step.js";
import { isSameConfig } from "../../config/config-diff.js";
import { commandsOf, keysOf, type Plan } from "../../plan/plan.js";
import type { RunningConfig } from "../../config/running-config.js";
import { isExposed } from "../lookalikes.js";
import { restore } from "../restore.js";
import { type Ending, type Rig, send, stopIfAsked } from "../run.js";
import type { ScheduledProbe } from "../schedule.js";
import { rehearse, type Stage } from "../stages.js";
import { textChange } from "./text-change.js";

/** One line that was typed, and the router's text on either side of it. A header has no `text`. */
export interface Effect {
  readonly command: Command;
  readonly before: RunningConfig["lines"];
  readonly after: RunningConfig["lines"];
}

/** One policy of a probe, typed line by line into the router as it was at the start. */
export interface Observation {
  readonly effects: readonly Effect[];
  /** Set if the router accepted every line: what it printed then, and the QoS that this should be read as. */
  readonly result?: { readonly config: RunningConfig; readonly desired: QosConfig; readonly keys: readonly string[] };
}

/** Makes each QoS header a step of its own, since entering it may already add it to the configuration. */
function lineByLine(steps: Plan): Plan {
  const entered = new Set<string>();
  const withHeaders = (command: Command): Command[] => {
    const fits = fitsAlong(command);
    const headers = command.mode
      .map((_, depth): Command => ({ mode: command.mode.slice(0, depth + 1), form: command.form }))
      .filter(({ mode }, depth) => fits[depth] && !entered.has(mode.join("\n")));
    for (const { mode } of headers) entered.add(mode.join("\n"));
    return command.text === undefined ? headers : [...headers, command];
  };
  return steps.map((step) => ({ ...step, commands: step.commands.flatMap(withHeaders) }));
}

const textOf = (config: RunningConfig): RunningConfig["lines"] =>
  (config.dialect.isPlain ? config : config.readAs(Dialect.plain)).lines;

/** A line that changes nothing, or replaces another, may have hit a setting that the router already had. */
function mayHaveMetAnother({ command, before, after }: Effect, start: RunningConfig): boolean {
  if (command.text === undefined || !isExposed(command)) return false;
  const { inserted, removed } = textChange(before, after);
  const own = new Set(textOf(start).map(({ text }) => text));
  return inserted.length === 0 || removed.some(({ text }) => own.has(text));
}

async function observeStage(rig: Rig, { declarations }: Stage, seen: Observation[]): Promise<Ending> {
  const { link, start, signal } = rig;
  const [adding, removing] = rehearse(start, [
    { declarations, previous: [] },
    { declarations: [], previous: declarations },
  ]);
  if (!adding || !removing) return {};
  const effects: Effect[] = [];
  const begun: Step[] = [];
  link.exchanges = [];
  try {
    let [config, isWhole, mayRemove] = [start, true, true];
    const steps = lineByLine(adding.steps);
    for (const [step, command] of steps.flatMap((each) => each.commands.map((line) => [each, line] as const))) {
      stopIfAsked(signal);
      if (!begun.includes(step)) begun.push(step);
      isWhole = (await send(link, [command])) === undefined;
      if (!isWhole) break;
      const before = effects.at(-1)?.after ?? textOf(start);
      config = await link.read();
      const effect = { command, before, after: textOf(config) };
      effects.push(effect);
      mayRemove &&= !mayHaveMetAnother(effect, start);
    }
    seen.push({
      effects,
      result: isWhole ? { config, desired: adding.desired, keys: keysOf(adding.steps) } : undefined,
    });
    // In any other case, the undo works out from the router's text what to remove.
    if (isWhole && mayRemove) {
      await send(link, commandsOf(removing.steps));
      if (isSameConfig(start, await link.read())) return {};
    }
    return { leftover: await restore(link, start, begun) };
  } catch (error) {
    return { failure: diagnose(error), leftover: await restore(link, start, begun) };
  }
}

/**
 * Sends each policy of a probe on its own, with a read after each line. The result says if the router was not restored.
 */
export async function observe(rig: Rig, { stages }: ScheduledProbe): Promise<Ending & { seen: Observation[] }> {
  const seen: Observation[] = [];
  for (const stage of stages.filter(({ declarations }) => declarations.length > 0)) {
    const ending = await observeStage(rig, stage, seen);
    if (ending.failure ?? ending.leftover) return { ...ending, seen };
  }
  return { seen };
}
