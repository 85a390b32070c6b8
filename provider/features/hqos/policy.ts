import { type CommandForm, forms } from "../../../schema/resources/command-forms.js";
import { figures } from "../../../schema/resources/limits.js";
import { clause, type Command, GLOBAL } from "../../model/command.js";
import type { KindWithRules } from "../../model/rule.js";
import {
  depthOf,
  type Flow,
  flowsOf,
  type NodePolicy,
  hqosPolicyKey,
  ROOT_LEVEL,
  type Scheduler,
  type Shaper,
} from "./model.js";
import { withRunningInputs } from "./free-inputs.js";
import { policyRules } from "./policy-rules.js";

export type Line = Omit<Command, "mode">;

export const negate = ({ text = "" }: Line): Line => ({ text: `no ${text}`, form: forms.hqosRemoval });

/** A new value replaces the old. */
export function changeValue(
  start: string,
  from: number | undefined,
  to: number | undefined,
  form: CommandForm,
): Line[] {
  if (from === to) return [];
  const line = { text: `${start} ${String(to ?? from)}`, form };
  return [to === undefined ? negate(line) : line];
}

/** How a router rounds a shaper is not known. */
export function isNearShaper(sent: Shaper, actual: Shaper): boolean {
  const [sentKbps, actualKbps] = [sent.rateKbps ?? 0, actual.rateKbps ?? 0];
  return Math.abs(sentKbps - actualKbps) <= sentKbps / 100;
}

function header({ name, scheduler }: NodePolicy): string {
  return scheduler ? `hqos scheduler-policy ${name} level level-${scheduler.level}` : `hqos queue-policy ${name}`;
}

function flowLine({ name, input, weight, child }: Flow): Line {
  const text = `scheduler-flow ${name} scheduler-input ${input}${clause("weight", weight)} scheduler-policy ${child}`;
  return { text, form: weight === undefined ? forms.flow : forms.weightedFlow };
}

function typeLine({ type, isOther }: Scheduler): Line {
  if (isOther) return { text: `scheduler-type-other ${type}`, form: forms.otherScheduler };
  return { text: `scheduler-type ${type}`, form: type === "mixed" ? forms.mixedScheduler : forms.schedulerType };
}

function changeShaper(from: Shaper | undefined, to: Shaper): Line[] {
  const [before, after] = [from, to].map((shaper) =>
    shaper?.burstKb === figures.hqosDefaultBurst.value ? undefined : shaper?.burstKb,
  );
  return [
    ...changeValue("shaper-rate", from?.rateKbps, to.rateKbps, forms.hqosShaper),
    ...changeValue("shaper-burst-size", before, after, forms.hqosShaper),
  ];
}

/** Flows leave before the type changes and arrive after, so that no weight ever sits on a strict input. */
export function changeStructure(from: NodePolicy | undefined, to: NodePolicy): Line[] {
  const linesOf = (policy: NodePolicy | undefined): Line[] =>
    flowsOf(policy)
      .toSorted((left, right) => right.input - left.input)
      .map(flowLine);
  const without = (lines: Line[], others: Line[]): Line[] =>
    lines.filter(({ text }) => !others.some((other) => other.text === text));
  const [before, after] = [linesOf(from), linesOf(to)];
  return [
    ...without(before, after).map(negate),
    ...(to.scheduler && to.scheduler.type !== from?.scheduler?.type ? [typeLine(to.scheduler)] : []),
    ...without(after, before),
  ];
}

/** No command is known that changes a policy's level or sort. */
export function needsRebuilding(from: NodePolicy, to: NodePolicy): boolean {
  return depthOf(from) !== depthOf(to) || from.scheduler?.isOther !== to.scheduler?.isOther;
}

function commands(from: NodePolicy | undefined, to: NodePolicy | undefined): Command[] {
  if (!to) return from ? [{ mode: GLOBAL, text: `no ${header(from)}`, form: forms.hqosRemoval }] : [];
  if (from && needsRebuilding(from, to)) return [...commands(from, undefined), ...commands(undefined, to)];
  const creation = from ? [] : [{ form: to.scheduler ? forms.schedulerPolicy : forms.queuePolicy }];
  return [...creation, ...changeShaper(from, to), ...changeStructure(from, to)].map((line) => ({
    mode: [header(to)],
    ...line,
  }));
}

export const hqosPolicyKind: KindWithRules<NodePolicy> = {
  key: ({ name }) => hqosPolicyKey(name),
  name: ({ name }) => name,
  isPart: (policy) => depthOf(policy) !== ROOT_LEVEL,
  references: (policy) => flowsOf(policy).map(({ child }) => hqosPolicyKey(child)),
  rules: policyRules,
  commands,
  satisfies: (running, desired) => commands(running, withRunningInputs(desired, running)).length === 0,

  // The default weight is not known either, so the router may print one that we did not send, or hide one that we did.
  mayAdjust(sent, actual) {
    const flows = flowsOf(actual).map((flow) => {
      const weight = flowsOf(sent).find(({ name }) => name === flow.name)?.weight;
      return weight === undefined || flow.weight === undefined ? { ...flow, weight } : flow;
    });
    const aligned = {
      ...actual,
      rateKbps: sent.rateKbps,
      scheduler: actual.scheduler && { ...actual.scheduler, flows },
    };
    return isNearShaper(sent, actual) && commands(aligned, sent).length === 0;
  },
};
