import { describeConflict } from "../plan/unreadable.js";
import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import type { PlannedRouter } from "./planned-router.js";

const TO_SKIP = "Or remove the line by hand, or pass --skip-unreadable to go on without this object.";
const SKIPPED = "Until then the object is left out, as --skip-unreadable asks.";

/** What `apply` refuses, `plan` and `drift` warn of. */
export function checkUnreadable(
  { conflicts, skipped, device }: PlannedRouter,
  severity: "error" | "warning",
): Diagnostic[] {
  const isSkipped = skipped.length > 0;
  return conflicts.map((conflict) => ({
    ...describeConflict(conflict, isSkipped ? SKIPPED : TO_SKIP),
    severity: isSkipped ? "warning" : severity,
    position: device.locate([]),
  }));
}
