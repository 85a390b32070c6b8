import { firstFew, groupBy } from "../../schema/values/collections.js";
import type { DevicePlan, FailedDevice, PlanStep } from "../../provider/engine.js";
import { formatRate, type RoundedRate } from "../../schema/values/units.js";
import type { Verbosity } from "./output.js";
import { groupEffects } from "./repeats.js";
import { countedServices, serviceLines } from "./service-lines.js";
import { count, indented, section } from "./text-layout.js";

const failureTexts: Record<FailedDevice["status"], string> = {
  unreachable: "could not be read",
  refused: "has errors",
};

export const failureText = ({ status, isLocked }: FailedDevice): string =>
  isLocked ? "is locked by another run" : failureTexts[status];

const causeTexts: Record<NonNullable<PlanStep["cause"]>, string> = {
  policy: "policy change",
  drift: "drift",
  both: "policy change and drift",
};

export function summaryOf({ summary, takesEffectAfter, cause, entry }: PlanStep): string {
  const delay = takesEffectAfter === undefined ? "" : ` (takes effect after ${takesEffectAfter})`;
  return `${summary}${entry === undefined ? "" : ` (${entry})`}${delay}${cause === undefined ? "" : ` [${causeTexts[cause]}]`}`;
}

/** The steps of many services with one change are one line. Drift is always listed, since nobody asked for it. */
export function stepLines(plan: DevicePlan, verbosity: Verbosity): string[] {
  const counted = verbosity === "verbose" ? undefined : countedServices(plan);
  const told = new Set<string>();
  return plan.steps.flatMap((step) => {
    const line = (step.cause ?? "policy") === "policy" ? counted?.get(step.entry ?? "") : undefined;
    if (line === undefined) return summaryOf(step);
    if (told.has(line)) return [];
    told.add(line);
    return line;
  });
}

const driftIn = ({ steps }: DevicePlan): number =>
  steps.filter(({ cause }) => cause === "drift" || cause === "both").length;

export const impactsIn = ({ steps }: DevicePlan): string[] => steps.flatMap(({ impact }) => impact ?? []);

export function sizeOf(plan: DevicePlan): string {
  const { steps, shown } = plan;
  const drift = driftIn(plan);
  if (steps.length > 0) return count(steps.length, "change") + (drift > 0 ? `, ${drift} from drift` : "");
  return shown.isPending ? "no changes, but a save" : "no changes";
}

/** Past this many of one kind, lines are only counted. */
const MOST_LISTED = 20;
const MOST_NAMED = 5;

export function capped(lines: readonly string[], verbosity: Verbosity): readonly string[] {
  const more = lines.length - MOST_LISTED;
  if (verbosity === "verbose" || more <= 0) return lines;
  return [...lines.slice(0, MOST_LISTED), `${more} more; --verbose lists them all.`];
}

export function effectLines({ effects }: DevicePlan, verbosity: Verbosity): string[] {
  if (verbosity === "quiet") return [];
  return [...groupBy(effects, ({ kind }) => kind)].flatMap(([kind, alike]) => {
    const messages = alike.map(({ message }) => message);
    const lines = verbosity === "verbose" ? messages : groupEffects(messages);
    return capped(kind === "assumption" ? lines.map((line) => `Assumed: ${line}`) : lines, verbosity);
  });
}

function describeRounding({ writtenBps, actualBps, isInferred }: RoundedRate): string {
  return `${formatRate(writtenBps)} ${isInferred ? "is thought to run" : "runs"} at ${actualBps} bit/s`;
}

/** Once for all routers, and only for the rates that the plans set. */
function roundingLines(plans: readonly DevicePlan[], verbosity: Verbosity): string[] {
  if (verbosity === "quiet") return [];
  const rates = plans.flatMap(({ name, shown }) => shown.rounded.map((rate) => ({ ...rate, name })));
  return [...groupBy(rates, ({ stepBps = 0 }) => stepBps)].flatMap(([stepBps, alike]) => {
    const names = [...new Set(alike.map(({ name }) => name))];
    const where = plans.length > 1 ? ` on ${firstFew(names, MOST_NAMED)}` : "";
    const reason = stepBps > 0 ? `a policer counts in steps of ${stepBps} bit/s` : "a shaper has fixed increments";
    const lines = alike.toSorted((a, b) => a.writtenBps - b.writtenBps).map(describeRounding);
    return [`Rounded${where}, since ${reason}:`, ...indented(capped([...new Set(lines)], verbosity)), ""];
  });
}

interface PlanView {
  readonly verbosity: Verbosity;
  readonly showsUndo: boolean;
}

function planAsText(plan: DevicePlan, { verbosity, showsUndo }: PlanView): string[] {
  const { name, steps, unmanaged, shown } = plan;
  const part = (title: string, lines: readonly string[]): string[] => section(title, indented(lines));
  return [
    `${name}: ${sizeOf(plan)}`,
    ...indented([
      ...stepLines(plan, verbosity),
      ...part("Effect on traffic:", effectLines(plan, verbosity)),
      ...part("Interrupts traffic:", impactsIn(plan)),
      ...part("Exposed during the change:", capped(shown.gaps, verbosity)),
      ...part("Commands:", shown.commands),
      ...part("Undo:", showsUndo ? shown.undo : []),
      ...part("Unmanaged, and left alone:", unmanaged),
    ]),
    ...(steps.length + unmanaged.length > 0 ? [""] : []),
  ];
}

export function plansAsText(plans: readonly DevicePlan[], view: PlanView): string[] {
  const services = capped(serviceLines(plans), view.verbosity);
  const routers = plans.flatMap((plan) => planAsText(plan, view));
  const ending = [
    ...roundingLines(plans, view.verbosity),
    ...(services.length > 0 ? ["Services:", ...indented(services), ""] : []),
  ];
  return [...routers, ...(ending.length > 0 && routers.at(-1) !== "" ? [""] : []), ...ending];
}
