import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";
import { parseStored } from "../device/transaction/recovery.js";
import { spareServiceKind } from "../features/hqos/index.js";
import { policerKind, vlanGroupKind } from "../features/policing/index.js";
import type { QosConfig } from "../model/qos-config.js";
import { reviewDevice } from "../review/review-policy.js";
import { statedHardware } from "../review/stated-hardware.js";
import { leavingKeys } from "./moves.js";
import { isPending, type PlannedRouter } from "./planned-router.js";
import type { Memory } from "./state/memory.js";

export const storedQos = (lines: readonly string[], { settings }: DevicePolicy): QosConfig =>
  parseStored(lines, statedHardware(settings)).qos;

/** Whether `to` has a policer, an HQoS service or a VLAN in a group that `from` lacks. */
export function policesMore(from: QosConfig, to: QosConfig): boolean {
  return (
    [...to.objectsOf(policerKind), ...to.objectsOf(spareServiceKind)].some(({ key }) => !from.objects.has(key)) ||
    to.objectsOf(vlanGroupKind).some(({ key, value }) => {
      const members = new Set(from.get(vlanGroupKind, key)?.vlans);
      return value.vlans.some((vlan) => !members.has(vlan));
    })
  );
}

/** Of a router that cannot be read, only the state tells what it lacks. */
export function lacksPolicer(device: DevicePolicy, memory: Memory | undefined): boolean {
  const router = memory?.of(device);
  if (!router) return false;
  return policesMore(storedQos(router.record?.applied.lines ?? [], device), reviewDevice(device).desired);
}

/** Going on without the router `waiting` must not release a customer who is to move there. */
export function refuseSkippedMoves(plans: readonly PlannedRouter[], waiting: DevicePolicy | undefined): Diagnostic[] {
  if (!waiting) return [];
  return plans.filter(isPending).flatMap((planned): Diagnostic[] => {
    const [key] = leavingKeys(planned);
    if (key === undefined) return [];
    const { device } = planned;
    const message = `The plan removes the ${key}, while ${waiting.name} cannot be read and has a new policer to come. A customer who moves there would be policed on neither router.`;
    const hint = `Wait for ${waiting.name}. If nobody is moving, choose the routers with --device in place of --skip-unreachable.`;
    return [
      { severity: "error", code: "MOVE_AT_RISK", message, hint, device: device.name, position: device.locate([]) },
    ];
  });
}
