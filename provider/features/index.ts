import { groupBy } from "../../schema/values/collections.js";
import type { ObjectKind } from "../model/object-kind.js";
import type { Rule } from "../model/rule.js";
import { classification } from "./classification/index.js";
import { expectations } from "./expectations/index.js";
import type { Feature, LineReaders, ResourceType } from "../model/feature.js";
import { hqos } from "./hqos/index.js";
import { maps } from "./maps/index.js";
import { multicast } from "./multicast/index.js";
import { policing } from "./policing/index.js";
import type { QosConfig } from "../model/qos-config.js";
import { queueing } from "./queueing/index.js";
import { services } from "./services/index.js";
import type { Settlement } from "../model/settlement.js";
import type { Step } from "../model/step.js";
import { wred } from "./wred/index.js";

/** A plan takes the features in this order. */
const features: readonly Feature[] = [
  maps,
  classification,
  policing,
  queueing,
  wred,
  multicast,
  hqos,
  services,
  expectations,
];

/** A line is offered in this order. Nearly all of a large router's QoS is policers. */
export const lineReaders: readonly LineReaders[] = [...new Set([policing, ...features])];

export const resourceTypes: ReadonlyMap<string, ResourceType> = new Map(
  features.flatMap(({ resources }) => resources.map((type) => [type.name, type] as const)),
);

const listedRules = groupBy(
  features.flatMap(({ rules }) => rules),
  ({ kind }) => kind,
);
const rulesByKind = new Map([...listedRules].map(([kind, lists]) => [kind, lists.flatMap(({ rules }) => rules)]));

/** Throws for a kind that no feature lists, since its objects would otherwise go to a router unchecked. */
export function rulesOf(kind: ObjectKind): readonly Rule<unknown>[] {
  const rules = rulesByKind.get(kind);
  if (!rules)
    throw new Error("A kind of object is missing from the `rules` of its feature, in the feature's index.ts.");
  return rules;
}

export function settleFeatures(settlement: Settlement): void {
  for (const feature of features) feature.settle?.(settlement);
}

type StepsByFeature = ReadonlyMap<Feature, readonly Step[]>;

const lastPlanned = new WeakMap<QosConfig, { running: QosConfig; steps: StepsByFeature }>();

/** Remembered, since a plan, its effects and its transaction all ask for the same change. */
export function stepsByFeature(running: QosConfig, desired: QosConfig): StepsByFeature {
  const known = lastPlanned.get(desired);
  if (known?.running === running) return known.steps;
  const steps = new Map(features.map((feature) => [feature, feature.steps(running, desired)]));
  lastPlanned.set(desired, { running, steps });
  return steps;
}
