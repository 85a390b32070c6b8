import type { Feature } from "../../model/feature.js";
import { stepsByFeature } from "../../features/index.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { codePointEffects } from "./code-points.js";
import type { Effect, Transition } from "./effect.js";
import { policerEffects } from "./policers.js";
import { shareEffects } from "./shares.js";

export type { Effect } from "./effect.js";

/** What a change does to traffic: which code points change class or mark, and whose rates move. */
export function effectsOf(
  before: RouterState,
  desired: QosConfig,
  serviceOf: Transition["serviceOf"] = () => undefined,
): Effect[] {
  const steps = stepsByFeature(before.qos, desired);
  const changedBy = (feature: Feature): string[] => steps.get(feature)?.flatMap(({ keys }) => keys) ?? [];
  const transition = { before, after: { ...before, qos: desired }, changedBy, serviceOf };
  return [...codePointEffects(transition), ...policerEffects(transition), ...shareEffects(transition)];
}
