import type { Declaration } from "../../schema/resources/declaration.js";
import { isSingle, type Profile, type Section, sections } from "../../schema/policy/policy-file.js";
import type { RouterState } from "../model/router.js";
import { type Plan, plan } from "../plan/plan.js";
import { type Review, review } from "../review/review.js";

/** One change of a probe, as an owner would ask for it. */
export interface Stage {
  readonly declarations: readonly Declaration[];
  readonly previous: readonly Declaration[];
}

export interface PlannedStage extends Review {
  readonly steps: Plan;
}

function declarationsOf(profile: Profile): Declaration[] {
  return (Object.keys(profile) as Section[]).flatMap((section) => {
    const byName: object = isSingle(section) ? { [section]: profile[section] } : (profile[section] ?? {});
    return Object.entries(byName).map(([name, spec]: [string, unknown]) => ({ type: sections[section], name, spec }));
  });
}

/** The last stage declares nothing, and so sends the `no` forms. */
export function toStages(profiles: readonly Profile[]): Stage[] {
  const lists = [...profiles.map(declarationsOf), []];
  return lists.map((declarations, index) => ({ declarations, previous: lists[index - 1] ?? [] }));
}

export function planStage(router: RouterState, stage: Stage): PlannedStage {
  const reviewed = review(router, stage);
  return { ...reviewed, steps: plan(router.qos, reviewed.desired) };
}

/** Plans each stage, assuming that the router accepts every line. */
export function rehearse(start: RouterState, stages: readonly Stage[]): PlannedStage[] {
  let router = start;
  return stages.map((stage) => {
    const planned = planStage(router, stage);
    router = { ...router, qos: planned.desired };
    return planned;
  });
}
