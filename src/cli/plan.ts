import { toLines } from "../provider/features/command.js";
import { formatCommands } from "../provider/plan/format-plan.js";
import { commandsOf, impactsOf, undoOf, unverifiedLines } from "../provider/plan/plan.js";
import { type DevicePlan, type FleetOptions, withFleet } from "./fleet.js";
import { count, type ExitCode, exitCodes, type Output } from "./output.js";

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", `  ${title}`, ...lines.map((line) => `    ${line}`)];
}

export function planAsText({ device, steps, review }: DevicePlan, withUndo: boolean): string[] {
  return [
    `${device.name}: ${steps.length === 0 ? "no changes" : count(steps.length, "change")}`,
    ...steps.map(
      ({ summary, followUp }) => `  ${summary}${followUp ? ` (takes effect after ${followUp.action})` : ""}`,
    ),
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

/** `plan` and `drift` do the same work. The first shows the undo; the second tells by its exit code. */
export function showPlan(
  command: "plan" | "drift",
  path: string,
  options: FleetOptions,
  output: Output,
): Promise<ExitCode> {
  return withFleet(options, output, async (fleet) => {
    const plans = await fleet.plan(path);
    output.text(plans.flatMap((plan) => planAsText(plan, command === "plan")));
    output.json({ devices: plans.map(planAsJson) });
    if (output.hasErrors) return exitCodes.failed;
    if (command === "plan") return exitCodes.done;
    const moved = plans.filter(({ steps }) => steps.length > 0).map(({ device }) => device.name);
    output.text([moved.length > 0 ? `Drift on ${moved.join(", ")}.` : "No drift."]);
    return moved.length > 0 ? exitCodes.drift : exitCodes.done;
  });
}
