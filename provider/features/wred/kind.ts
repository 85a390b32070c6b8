import { type CommandForm, forms } from "../../../schema/resources/command-forms.js";
import { figures } from "../../../schema/resources/limits.js";
import { type Command, GLOBAL } from "../../model/command.js";
import type { KindWithRules } from "../../model/rule.js";
import { wredRules } from "./rules.js";
import { actAlike, blankWred, type Curve, effectiveCurve, queueCapacityKb, type Wred, wredKey } from "./settings.js";

export const curveKeywords = {
  minKb: { keyword: "min-avg-queue-size", form: forms.wredMin },
  maxKb: { keyword: "max-avg-queue-size", form: forms.wredMax },
  maxDropProbability: { keyword: "drop-probability-max", form: forms.wredProbability },
  maxPacketBytes: { keyword: "packet-size-max", form: forms.wredPacketSize },
} as const satisfies Record<keyof Curve, { keyword: string; form: CommandForm }>;

/** Sends a value even if it equals the default that we assume, since most of those defaults are unverified. */
function setValue(start: string, from: number | undefined, to: number | undefined, form: CommandForm): Command[] {
  if (from === to) return [];
  return [{ mode: GLOBAL, text: to === undefined ? `no ${start} ${String(from)}` : `${start} ${to}`, form }];
}

/** Widens the range before narrowing it, since the router moves a threshold that meets the other one (p.126). */
function changeCurve(start: string, from: Wred, to: Wred, dropPrecedence: number): Command[] {
  const maxRises = effectiveCurve(to, dropPrecedence).maxKb > effectiveCurve(from, dropPrecedence).maxKb;
  const thresholds = maxRises ? (["maxKb", "minKb"] as const) : (["minKb", "maxKb"] as const);
  return [...thresholds, "maxDropProbability" as const, "maxPacketBytes" as const].flatMap((part) => {
    const { keyword, form } = curveKeywords[part];
    const [before, after] = [from, to].map(({ curves }) => curves[dropPrecedence]?.[part]);
    return setValue(`${start} wred drop-precedence ${dropPrecedence} ${keyword}`, before, after, form);
  });
}

function change(from: Wred, to: Wred): Command[] {
  if (actAlike(from, to)) return [];
  const start = `qos queue-type ${to.queueType}`;
  const toggle = { mode: GLOBAL, text: `${to.enabled ? "" : "no "}${start} wred enable`, form: forms.wredEnable };
  const resize = setValue(`${start} max-queue-size`, from.maxQueueKb, to.maxQueueKb, forms.queueSize);
  const grows = queueCapacityKb(to) > queueCapacityKb(from);
  return [
    ...(from.enabled && !to.enabled ? [toggle] : []),
    ...(grows ? resize : []),
    ...setValue(`${start} wred averaging-weight`, from.averagingWeight, to.averagingWeight, forms.wredWeight),
    ...to.curves.flatMap((_, dropPrecedence) => changeCurve(start, from, to, dropPrecedence)),
    ...(grows ? [] : resize),
    ...(!from.enabled && to.enabled ? [toggle] : []),
  ];
}

/** How the router rounds a threshold between two steps is not known. */
function isWithinStep(runningKb: number, desiredKb: number): boolean {
  const step = figures.thresholdStep.value;
  return runningKb === desiredKb || (runningKb % step === 0 && Math.abs(runningKb - desiredKb) < step);
}

export const wredKind: KindWithRules<Wred> = {
  key: ({ queueType }) => wredKey(queueType),
  isDefault: (wred) => actAlike(wred, blankWred(wred.queueType)),
  satisfies: (running, desired) => actAlike(running, desired, isWithinStep),
  rules: wredRules,

  commands(from, to) {
    const blank = blankWred((to ?? from)?.queueType ?? 0);
    return change(from ?? blank, to ?? blank);
  },
};
