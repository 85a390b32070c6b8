import { groupBy } from "../../provider/model/collections.js";
import { describeGap } from "../../provider/plan/gaps.js";
import type { Failure } from "../../provider/fleet/survey.js";
import { code, fenced, folded, table } from "./markdown.js";
import { count } from "./output.js";
import type { PlanFacts, StepFacts } from "../../provider/fleet/plan-facts.js";

/** A plan of this run, or one from a shard's result. */
export interface ShownPlan {
  readonly facts: PlanFacts;
}

const summaryOf = ({ summary, takesEffectAfter }: StepFacts): string =>
  takesEffectAfter === undefined ? summary : `${summary} (takes effect after ${takesEffectAfter})`;

const impactsIn = ({ steps }: PlanFacts): string[] => steps.flatMap(({ impact }) => impact ?? []);

function sizeOf({ facts: { steps, isPending } }: ShownPlan): string {
  if (steps.length > 0) return count(steps.length, "change");
  return isPending ? "no changes, but a save" : "no changes";
}

export const failureTexts = { unreachable: "could not be read", refused: "has errors" } satisfies Record<
  Failure["status"],
  string
>;

/** Past this many of one kind, effects and gaps are only counted. JSON has them all. */
const MOST_LISTED = 20;

function capped(lines: readonly string[]): string[] {
  const more = lines.length - MOST_LISTED;
  return [...lines.slice(0, MOST_LISTED), ...(more > 0 ? [`${more} more; --format json lists them all.`] : [])];
}

function effectLines(facts: PlanFacts): string[] {
  return [...groupBy(facts.effects, ({ kind }) => kind)].flatMap(([kind, effects]) =>
    capped(effects.map(({ message }) => (kind === "assumption" ? `Assumed: ${message}` : message))),
  );
}

const gapLines = ({ gaps = [] }: PlanFacts): string[] => capped(gaps.map(describeGap));

function impactCell(facts: PlanFacts): string {
  if (impactsIn(facts).length > 0) return "**interrupts traffic**";
  const [longest] = facts.gaps ?? [];
  return longest ? `**exposes traffic for up to ${longest.lines} lines**` : "none";
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", `  ${title}`, ...lines.map((line) => `    ${line}`)];
}

export function planAsText({ facts }: ShownPlan, withUndo: boolean): string[] {
  const { name, steps, unmanaged } = facts;
  return [
    `${name}: ${sizeOf({ facts })}`,
    ...steps.map((step) => `  ${summaryOf(step)}`),
    ...section("Effect on traffic:", effectLines(facts)),
    ...section("Interrupts traffic:", impactsIn(facts)),
    ...section("Exposed during the change:", gapLines(facts)),
    ...section("Commands:", facts.shownCommands),
    ...section("Undo:", withUndo ? facts.shownUndo : []),
    ...section("Unmanaged, and left alone (--prune removes it):", unmanaged),
    ...(steps.length + unmanaged.length > 0 ? [""] : []),
  ];
}

export function planAsJson({ facts }: ShownPlan): Record<string, unknown> {
  const { name, commands, undo, steps, effects, gaps, unverified, unmanaged } = facts;
  return { name, commands, undo, steps, effects, gaps, unverified, unmanaged };
}

function detailsAsMarkdown({ facts }: ShownPlan): string {
  const { name, steps, unmanaged } = facts;
  const [impacts, effects, gaps] = [impactsIn(facts), effectLines(facts), gapLines(facts)];
  return [
    `### ${code(name)}`,
    impacts.length > 0 ? `**Interrupts traffic**\n\n${fenced(impacts)}` : "**Impact:** no step interrupts traffic.",
    ...(gaps.length > 0 ? [`**Exposed during the change**\n\n${fenced(gaps)}`] : []),
    fenced(steps.map(summaryOf)),
    ...(effects.length > 0 ? [`**Effect on traffic**\n\n${fenced(effects)}`] : []),
    folded("Commands", facts.shownCommands),
    folded("Undo", facts.shownUndo),
    ...(unmanaged.length > 0 ? [folded("Unmanaged, and left alone", unmanaged)] : []),
  ].join("\n\n");
}

/** A table of the routers that need a look, and then a block for each that changes. */
export function plansAsMarkdown<Plan extends ShownPlan>(
  plans: readonly Plan[],
  failures: readonly Failure[],
  resultOf: (plan: Plan) => string = sizeOf,
): string[] {
  const pending = plans.filter(({ facts }) => facts.isPending);
  const rows = [
    ...failures.map(({ name, status }) => [code(name), `**${failureTexts[status]}**`, ""]),
    ...pending.map((plan) => [code(plan.facts.name), resultOf(plan), impactCell(plan.facts)]),
  ];
  const unchanged = plans.length - pending.length;
  const overview = [
    ...(rows.length > 0 ? [table(["Device", "Result", "Impact"], rows)] : []),
    ...(unchanged > 0 ? [`No changes on ${count(unchanged, "router")}.`] : []),
  ];
  return [overview.join("\n\n"), ...pending.filter(({ facts }) => facts.steps.length > 0).map(detailsAsMarkdown)];
}
