import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import { removalDefaults } from "../../schema/values/run-limits.js";
import type { QosConfig } from "../model/qos-config.js";
import { impactsOf, type Plan } from "./plan.js";

interface RemovalLimits {
  readonly maxRemovals?: number;
  readonly maxRemovalPercent?: number;
}

export function countRemovals(running: QosConfig, desired: QosConfig): number {
  return desired.differencesFrom(running).filter(({ to }) => !to).length;
}

/** A wrong path or a lost file looks just like a wish to remove everything. Warns only if both limits are exceeded. */
export function massRemoval(running: QosConfig, desired: QosConfig, limits: RemovalLimits = {}): Diagnostic[] {
  const { maxRemovals = removalDefaults.maxRemovals, maxRemovalPercent = removalDefaults.maxRemovalPercent } = limits;
  const total = running.objects.size;
  const removed = countRemovals(running, desired);
  if (removed <= maxRemovals || removed * 100 <= total * maxRemovalPercent) return [];
  const message = `The plan removes ${removed} of the router's ${total} QoS objects: more than ${maxRemovals}, and more than ${maxRemovalPercent}%.`;
  return [{ severity: "warning", code: "MASS_REMOVAL", message }];
}

export function interruptions(steps: Plan): Diagnostic[] {
  return impactsOf(steps).map((impact) => ({ severity: "warning", code: "INTERRUPTS_TRAFFIC", message: `${impact}.` }));
}
