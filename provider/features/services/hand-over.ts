// A plan takes policers before HQoS. A customer who goes from the one to the other would have neither in between.
import { limits } from "../../../schema/resources/limits.js";
import { groupBy, held } from "../../../schema/values/collections.js";
import { referencesOf } from "../../model/object-kind.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { Step } from "../../model/step.js";
import { type SpareService, spareServiceKind } from "../hqos/index.js";
import { isPriorityBased, type Policer, policerKind, policersOn } from "../policing/index.js";
import { circuitKeys } from "./circuit.js";

/** Whether the port can hold its old output policers beside its new ones. */
function holdsBoth(port: Policer["port"], running: QosConfig, desired: QosConfig): boolean {
  const outputs = (qos: QosConfig): Policer[] =>
    policersOn(qos, port).filter(({ direction }) => direction === "output");
  const coming = outputs(desired).filter((policer) => !running.objects.has(policerKind.key(policer)));
  // A VLAN must not be in a group's policer and in its own.
  if (outputs(desired).some(({ vlanGroup }) => vlanGroup !== undefined)) return false;
  return outputs(running).length + coming.length <= limits.policersOfAKind.max;
}

/** By the key of an output policer, the step that gives its VLAN queues in a spare. */
function successorsIn(steps: readonly Step[], running: QosConfig): Map<string, Step> {
  const successors = new Map<string, Step>();
  for (const step of steps) {
    for (const { kind, key, to } of step.changes ?? []) {
      if (kind !== spareServiceKind || running.objects.has(key)) continue;
      const { port, match } = to as SpareService;
      for (const each of match ? circuitKeys({ port, match: { vlan: match.vlan } }) : [])
        if (running.get(policerKind, each)?.direction === "output") successors.set(each, step);
    }
  }
  return successors;
}

/** Puts off the removal of a VLAN's output policer until the VLAN is in its spare, where the router can hold it so long. */
export function policedUntilQueued(steps: readonly Step[], running: QosConfig, desired: QosConfig): readonly Step[] {
  const successors = successorsIn(steps, running);
  if (successors.size === 0 || isPriorityBased(running) !== isPriorityBased(desired)) return steps;
  const places = new Map(steps.map((step, index) => [step, index]));
  const touchedAt = new Map(steps.flatMap(({ keys }, index) => keys.map((key) => [key, index] as const)));
  const roomy = new Map<string, boolean>();

  const awaitedBy = (step: Step): Step | undefined => {
    const [key = "", ...others] = step.keys;
    const [object, successor] = [running.objects.get(key), successors.get(key)];
    if (!object || !successor || others.length > 0 || desired.objects.has(key)) return undefined;
    const [from = 0, until = 0] = [places.get(step), places.get(successor)];
    const isMapTouched = referencesOf(object).some((map) => {
      const at = touchedAt.get(map) ?? -1;
      return at > from && at < until;
    });
    const { port } = object.value as Policer;
    const hasRoom = held(roomy, port, () => holdsBoth(port, running, desired));
    return from < until && !isMapTouched && hasRoom ? successor : undefined;
  };
  const waiting = groupBy(steps, awaitedBy);
  const putOff = new Set([...waiting.values()].flat());
  return steps.flatMap((step) => (putOff.has(step) ? [] : [step, ...(waiting.get(step) ?? [])]));
}
