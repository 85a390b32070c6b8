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

/** `more than 10, and more than 30%`, if both limits are exceeded. */
export function pastRemovalLimits(removed: number, total: number, limits: RemovalLimits): string | undefined {
  const { maxRemovals = removalDefaults.maxRemovals, maxRemovalPercent = removalDefaults.maxRemovalPercent } = limits;
  if (removed <= maxRemovals || removed * 100 <= total * maxRemovalPercent) return undefined;
  return `more than ${maxRemovals}, and more than ${maxRemovalPercent}%`;
}

/** A wrong path or a lost file looks just like a wish to remove everything. */
export function massRemoval(running: QosConfig, desired: QosConfig, limits: RemovalLimits = {}): Diagnostic[] {
  const total = running.objects.size;
  const removed = countRemovals(running, desired);
  const excess = pastRemovalLimits(removed, total, limits);
  if (excess === undefined) return [];
  const message = `The plan removes ${removed} of the router's ${total} QoS objects: ${excess}.`;
  return [{ severity: "warning", code: "MASS_REMOVAL", message }];
}

export function interruptions(steps: Plan): Diagnostic[] {
  return impactsOf(steps).map((impact) => ({ severity: "warning", code: "INTERRUPTS_TRAFFIC", message: `${impact}.` }));
}
