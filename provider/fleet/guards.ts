import { brokenExpectations } from "../analysis/expectations/index.js";
import { interruptions, massRemoval } from "../plan/guards.js";
import { orderWarnings } from "../plan/order-warnings.js";
import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import type { GuardOptions } from "./api/options.js";
import type { PlannedRouter } from "./planned-router.js";

/** What `apply` refuses, `plan` warns of. A broken expectation has no override, and fails both. The order only warns. */
export function checkGuards(
  { device, start, review, steps }: PlannedRouter,
  options: GuardOptions,
  severity: "error" | "warning",
): Diagnostic[] {
  const tripped = (isAllowed: unknown, found: Diagnostic[], hint: string): Diagnostic[] =>
    isAllowed ? [] : found.map((diagnostic) => ({ ...diagnostic, severity, hint, position: device.locate([]) }));
  return [
    ...brokenExpectations(device.declarations, { ...start.running, qos: review.desired }),
    ...tripped(
      options.allowMassRemoval,
      massRemoval(start.running.qos, review.desired, options),
      "If that is meant, apply with --allow-mass-removal, or raise --max-removals or --max-removal-percent.",
    ),
    ...tripped(options.allowInterruption, interruptions(steps), "If that is meant, apply with --allow-interruption."),
    ...orderWarnings(start.running.qos, steps).map((warning) => ({ ...warning, position: device.locate([]) })),
  ];
}
