import type { DevicePlan } from "../../provider/engine.js";
import { count } from "./text-layout.js";

export interface RankedEffect {
  /** Made of fixed words and numbers, so it is safe in a comment whoever wrote the plan. */
  readonly text: string;
  /** Whether a customer may be harmed. */
  readonly isSerious: boolean;
}

/** What a plan does to traffic, the worst first. */
export function rankedEffects({ steps, effects, gaps, shown: { risks } }: DevicePlan): RankedEffect[] {
  const has = (kind: string): boolean => effects.some((effect) => effect.kind === kind);
  const { cutPercent = 0, isDeepCut, handChanges = 0, liftsLimit, addsLimit, raisesLimit } = risks ?? {};
  const serious = [
    steps.some(({ impact }) => impact !== undefined) && "interrupts traffic",
    isDeepCut && `cuts a rate by ${cutPercent}%`,
    handChanges > 0 && `overwrites ${count(handChanges, "hand change")}`,
    liftsLimit && "leaves traffic without its policer or shaper",
    gaps[0] && `exposes traffic for up to ${gaps[0].lines} lines`,
  ];
  const others = [
    !isDeepCut && cutPercent > 0 && `lowers a rate by ${cutPercent}%`,
    has("class") && "changes the class of traffic",
    has("mark") && "changes the marks of traffic",
    addsLimit && "adds a rate limit",
    raisesLimit && "raises a rate",
    has("rate") && cutPercent === 0 && !addsLimit && !liftsLimit && !raisesLimit && "changes rates",
  ];
  const ranked = (texts: readonly unknown[], isSerious: boolean): RankedEffect[] =>
    texts.filter((text) => typeof text === "string").map((text) => ({ text, isSerious }));
  return [...ranked(serious, true), ...ranked(others, false)];
}

export const worstEffectOf = (plan: DevicePlan): RankedEffect | undefined => rankedEffects(plan)[0];
