import type { DevicePlan, FailedDevice } from "../../provider/engine.js";
import { code, fenced, folded, table } from "./markdown.js";
import type { Verbosity } from "./output.js";
import { capped, effectLines, failureText, impactsIn, sizeOf, stepLines } from "./plan-text.js";
import { serviceLines } from "./service-lines.js";
import { count } from "./text-layout.js";
import { rankedEffects, worstEffectOf } from "./worst-effect.js";

/** A shard of an earlier release did not look at all that can go wrong. */
const noEffectIn = ({ shown }: DevicePlan): string => (shown.risks ? "none found" : "not known");

function impactCell(plan: DevicePlan): string {
  const worst = worstEffectOf(plan);
  if (!worst) return noEffectIn(plan);
  return worst.isSerious ? `**${worst.text}**` : worst.text;
}

function details(plan: DevicePlan, verbosity: Verbosity): string {
  const { name, unmanaged, shown } = plan;
  const impacts = impactsIn(plan);
  const ranked = rankedEffects(plan).map(({ text }) => text);
  // A comment is read by others than whoever passed --quiet.
  const effects = effectLines(plan, verbosity === "quiet" ? "normal" : verbosity);
  const gaps = capped(shown.gaps, verbosity);
  return [
    `### ${code(name)}`,
    `**Impact:** ${ranked.join("; ") || noEffectIn(plan)}.`,
    ...(impacts.length > 0 ? [`**Interrupts traffic**\n\n${fenced(impacts)}`] : []),
    ...(gaps.length > 0 ? [`**Exposed during the change**\n\n${fenced(gaps)}`] : []),
    fenced(stepLines(plan, verbosity)),
    ...(effects.length > 0 ? [`**Effect on traffic**\n\n${fenced(effects)}`] : []),
    folded("Commands", shown.commands),
    folded("Undo", shown.undo),
    ...(unmanaged.length > 0 ? [folded("Unmanaged, and left alone", unmanaged)] : []),
  ].join("\n\n");
}

/** A table of the routers that need a look, and then a block for each that changes. */
export function plansAsMarkdown<Plan extends DevicePlan>(
  plans: readonly Plan[],
  failed: readonly FailedDevice[],
  verbosity: Verbosity,
  resultOf: (plan: Plan) => string = sizeOf,
): string[] {
  const pending = plans.filter(({ shown }) => shown.isPending);
  const rows = [
    ...failed.map((each) => [code(each.name), `**${failureText(each)}**`, ""]),
    ...pending.map((plan) => [code(plan.name), resultOf(plan), impactCell(plan)]),
  ];
  const unchanged = plans.length - pending.length;
  const services = capped(serviceLines(plans), verbosity);
  const overview = [
    ...(services.length > 0 ? [fenced(services)] : []),
    ...(rows.length > 0 ? [table(["Device", "Result", "Impact"], rows)] : []),
    ...(unchanged > 0 ? [`No changes on ${count(unchanged, "router")}.`] : []),
  ];
  const changing = pending.filter(({ steps }) => steps.length > 0);
  return [overview.join("\n\n"), ...changing.map((plan) => details(plan, verbosity))];
}
