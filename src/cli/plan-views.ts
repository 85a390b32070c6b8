import { type Effect, effectsOf } from "../analysis/effects/index.js";
import { groupBy } from "../provider/features/collections.js";
import { toLines } from "../provider/features/command.js";
import type { Step } from "../provider/features/step.js";
import { formatCommands } from "../provider/plan/format-plan.js";
import { commandsOf, impactsOf, undoOf, unverifiedLines } from "../provider/plan/plan.js";
import { type DevicePlan, type Failure, isPending } from "./fleet.js";
import { code, fenced, folded, table } from "./formats/markdown.js";
import { count } from "./output.js";

const summaryOf = ({ summary, followUp }: Step): string =>
  `${summary}${followUp ? ` (takes effect after ${followUp.action})` : ""}`;

export function sizeOf(plan: DevicePlan): string {
  if (plan.steps.length > 0) return count(plan.steps.length, "change");
  return isPending(plan) ? "no changes, but a save" : "no changes";
}

export const failureTexts = { unreachable: "could not be read", refused: "has errors" } satisfies Record<
  Failure["status"],
  string
>;

/** Past this many of one kind, effects are only counted. JSON has them all. */
const MOST_EFFECTS = 20;

const knownEffects = new WeakMap<DevicePlan, Effect[]>();

function effectsIn(plan: DevicePlan): Effect[] {
  const { steps, start, review } = plan;
  const effects = knownEffects.get(plan) ?? (steps.length > 0 ? effectsOf(start.running, review.desired) : []);
  knownEffects.set(plan, effects);
  return effects;
}

function effectLines(plan: DevicePlan): string[] {
  return [...groupBy(effectsIn(plan), ({ kind }) => kind)].flatMap(([kind, effects]) => [
    ...effects.slice(0, MOST_EFFECTS).map(({ message }) => (kind === "assumption" ? `Assumed: ${message}` : message)),
    ...(effects.length > MOST_EFFECTS ? [`${effects.length - MOST_EFFECTS} more; --format json lists them all.`] : []),
  ]);
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", `  ${title}`, ...lines.map((line) => `    ${line}`)];
}

export function planAsText(plan: DevicePlan, withUndo: boolean): string[] {
  const { device, steps, review } = plan;
  return [
    `${device.name}: ${sizeOf(plan)}`,
    ...steps.map((step) => `  ${summaryOf(step)}`),
    ...section("Effect on traffic:", effectLines(plan)),
    ...section("Interrupts traffic:", impactsOf(steps)),
    ...section("Commands:", formatCommands(commandsOf(steps))),
    ...section("Undo:", withUndo ? formatCommands(undoOf(steps)) : []),
    ...section("Unmanaged, and left alone (--prune removes it):", review.unmanaged),
    ...(steps.length + review.unmanaged.length > 0 ? [""] : []),
  ];
}

export function planAsJson(plan: DevicePlan): Record<string, unknown> {
  const { device, steps, review } = plan;
  const commands = commandsOf(steps);
  return {
    name: device.name,
    commands: toLines(commands),
    undo: toLines(undoOf(steps)),
    steps: steps.map(({ summary, impact, followUp }) => ({ summary, impact, takesEffectAfter: followUp?.action })),
    effects: effectsIn(plan),
    unverified: unverifiedLines(commands),
    unmanaged: review.unmanaged,
  };
}

function detailsAsMarkdown(plan: DevicePlan): string {
  const { device, steps, review } = plan;
  const [impacts, effects] = [impactsOf(steps), effectLines(plan)];
  return [
    `### ${code(device.name)}`,
    impacts.length > 0 ? `**Interrupts traffic**\n\n${fenced(impacts)}` : "**Impact:** no step interrupts traffic.",
    fenced(steps.map(summaryOf)),
    ...(effects.length > 0 ? [`**Effect on traffic**\n\n${fenced(effects)}`] : []),
    folded("Commands", formatCommands(commandsOf(steps))),
    folded("Undo", formatCommands(undoOf(steps))),
    ...(review.unmanaged.length > 0 ? [folded("Unmanaged, and left alone", review.unmanaged)] : []),
  ].join("\n\n");
}

/** A table of the routers that need a look, and then a block for each that changes. */
export function plansAsMarkdown(
  plans: readonly DevicePlan[],
  failures: readonly Failure[],
  resultOf = sizeOf,
): string[] {
  const pending = plans.filter(isPending);
  const rows = [
    ...failures.map(({ name, status }) => [code(name), `**${failureTexts[status]}**`, ""]),
    ...pending.map((plan) => [
      code(plan.device.name),
      resultOf(plan),
      impactsOf(plan.steps).length > 0 ? "**interrupts traffic**" : "none",
    ]),
  ];
  const unchanged = plans.length - pending.length;
  const overview = [
    ...(rows.length > 0 ? [table(["Device", "Result", "Impact"], rows)] : []),
    ...(unchanged > 0 ? [`No changes on ${count(unchanged, "router")}.`] : []),
  ];
  return [overview.join("\n\n"), ...pending.filter(({ steps }) => steps.length > 0).map(detailsAsMarkdown)];
}
