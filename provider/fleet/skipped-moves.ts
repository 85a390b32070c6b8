import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";
import { policerKind } from "../features/policing/index.js";
import { reviewDevice } from "../review/review-policy.js";
import { leavingKeys } from "./moves.js";
import { isPending, type PlannedRouter } from "./planned-router.js";
import type { Memory } from "./state/memory.js";

/** Going on without a router must not release a customer who is to move there. Only the state tells what it lacks. */
export function refuseSkippedMoves(
  plans: readonly PlannedRouter[],
  unreachable: readonly DevicePolicy[],
  memory: Memory,
): Diagnostic[] {
  const waiting = unreachable.find((device) => {
    const applied = memory.of(device)?.record?.applied.entries ?? {};
    return reviewDevice(device).declared.some(({ kind, key }) => kind === policerKind && !Object.hasOwn(applied, key));
  });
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
