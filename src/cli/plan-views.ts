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

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", `  ${title}`, ...lines.map((line) => `    ${line}`)];
}

export function planAsText(plan: DevicePlan, withUndo: boolean): string[] {
  const { device, steps, review } = plan;
  return [
    `${device.name}: ${sizeOf(plan)}`,
    ...steps.map((step) => `  ${summaryOf(step)}`),
    ...section("Interrupts traffic:", impactsOf(steps)),
    ...section("Commands:", formatCommands(commandsOf(steps))),
    ...section("Undo:", withUndo ? formatCommands(undoOf(steps)) : []),
    ...section("Unmanaged, and left alone (--prune removes it):", review.unmanaged),
    ...(steps.length + review.unmanaged.length > 0 ? [""] : []),
  ];
}

export function planAsJson({ device, steps, review }: DevicePlan): Record<string, unknown> {
  const commands = commandsOf(steps);
  return {
    name: device.name,
    commands: toLines(commands),
    undo: toLines(undoOf(steps)),
    steps: steps.map(({ summary, impact, followUp }) => ({ summary, impact, takesEffectAfter: followUp?.action })),
    unverified: unverifiedLines(commands),
    unmanaged: review.unmanaged,
  };
}

function detailsAsMarkdown({ device, steps, review }: DevicePlan): string {
  const impacts = impactsOf(steps);
  return [
    `### ${code(device.name)}`,
    impacts.length > 0 ? `**Interrupts traffic**\n\n${fenced(impacts)}` : "**Impact:** no step interrupts traffic.",
    fenced(steps.map(summaryOf)),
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
