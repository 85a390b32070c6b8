import { type Diagnostic, NetironError, type Severity } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";
import { holdsFor } from "../../schema/values/name-matcher.js";
import { closedWindow } from "../../schema/values/window-opening.js";
import { brokenExpectations } from "../analysis/expectations/index.js";
import { rateCutWarnings } from "../analysis/rates/rate-cut-warnings.js";
import { checkSoldRates } from "../analysis/sold/oversold.js";
import { interruptions, massRemoval } from "../plan/guards.js";
import { orderWarnings } from "../plan/order-warnings.js";
import type { GuardOptions } from "./api/options.js";
import { handChangeWarnings } from "./hand-changes.js";
import { flagFor, type OverrideName } from "./overrides.js";
import { isPending, type PlannedRouter } from "./planned-router.js";
import { harmlessCutTest } from "./services/harmless-cuts.js";
import { strayLimits } from "./services/stray-limits.js";

function outsideWindow(device: DevicePolicy, options: GuardOptions): Diagnostic | undefined {
  const closed = holdsFor(options.outsideWindow, device.name) ? undefined : closedWindow(device.settings.window);
  const hint = `Apply then. If the change cannot wait, apply with ${flagFor("outsideWindow", device)}.`;
  return closed && { ...closed, hint, position: device.locate(["window"]) };
}

/** For the moment before a transaction, since a window may close while a rollout is under way. */
export function refuseOutsideWindow(device: DevicePolicy, options: GuardOptions): void {
  const closed = outsideWindow(device, options);
  if (closed) throw new NetironError(closed.code, closed.message, closed.hint, closed.position);
}

const ifMeant = (flag: string, { isRollback }: PlannedRouter): string =>
  `If that is meant, ${isRollback ? "pass" : "apply with"} ${flag}.`;

/** Gives rate cuts their way out. They stay warnings in a policy without `guards`. */
export function asRateCutGuard(cuts: readonly Diagnostic[], planned: PlannedRouter, severity: Severity): Diagnostic[] {
  const { device } = planned;
  const wayOut = device.guards
    ? ifMeant(flagFor("allowRateCut", device), planned)
    : 'With "guards: {}" in the policy, apply refuses such a cut.';
  const hint = `Check the rate and its unit. ${wayOut}`;
  return cuts.map((cut) => ({ ...cut, severity: device.guards ? severity : "warning", hint }));
}

/**
 * What `apply` refuses, `plan` warns of. A broken expectation has no override, and fails both. The order only warns, and
 * so does a rate cut in a policy without `guards`. To `plan`, a closed window is only a note: most plans are made by day.
 */
export function checkGuards(
  planned: PlannedRouter,
  options: GuardOptions,
  severity: "error" | "warning",
): Diagnostic[] {
  const { device, start, review, steps } = planned;
  const { running } = start;
  const placed = (found: Diagnostic): Diagnostic => ({ ...found, position: found.position ?? device.locate([]) });
  const tripped = (override: OverrideName, found: Diagnostic[], hintWith: (flag: string) => string): Diagnostic[] =>
    found.length === 0 || holdsFor(options[override], device.name)
      ? []
      : found.map((each) => placed({ ...each, severity, hint: hintWith(flagFor(override, device)) }));

  const needsNoLook = steps.length === 0 || holdsFor(options.allowRateCut, device.name);
  const cuts = needsNoLook ? [] : rateCutWarnings(running, review.desired, device.guards, harmlessCutTest(planned));
  const handChanges = holdsFor(options.overwriteHandChanges, device.name) ? [] : handChangeWarnings(planned);
  const closed = isPending(planned) ? outsideWindow(device, options) : undefined;
  // Neither a rollback nor putting back what was last applied is a sale.
  const before = planned.isRollback ? [] : [start.base.qos, planned.lastApplied?.qos ?? []].flat();
  return [
    ...brokenExpectations(device.declarations, { ...running, qos: review.desired }),
    ...checkSoldRates(device, { ...running, qos: review.desired }, { before }),
    ...tripped(
      "allowMassRemoval",
      massRemoval(running.qos, review.desired, options),
      (flag) => `If that is meant, apply with ${flag}, or raise --max-removals or --max-removal-percent.`,
    ),
    ...tripped("allowInterruption", interruptions(steps), (flag) => ifMeant(flag, planned)),
    ...asRateCutGuard(cuts, planned, severity).map(placed),
    ...handChanges.map((found) => ({ ...found, severity })),
    ...(closed ? [{ ...closed, severity: severity === "error" ? severity : ("info" as const) }] : []),
    ...strayLimits(planned),
    ...orderWarnings(running.qos, steps).map(placed),
  ];
}
