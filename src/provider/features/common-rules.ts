import { severityOf } from "../../schema/evidence.js";
import { formatAmount, formatRange, isWithin, type Limit } from "../../schema/limits.js";
import type { Problem } from "./object-kind.js";
import type { RouterState } from "./router.js";

export function* outsideLimit(value: number | undefined, limit: Limit, field: string): Iterable<Problem> {
  if (value === undefined || isWithin(value, limit)) return;
  const verb = limit.evidence === "unverified" ? "is thought to be limited to" : "must be";
  yield {
    severity: severityOf(limit),
    message: `The ${limit.what} is ${formatAmount(value, limit)}, but ${verb} ${formatRange(limit)}.`,
    hint: `Keep it within ${formatRange(limit)}.`,
    field,
  };
}

export function* missingVlan(
  vlan: number | undefined,
  { surroundings }: RouterState,
  field: string,
): Iterable<Problem> {
  if (vlan === undefined || !surroundings || surroundings.vlans.has(vlan)) return;
  const hint = "Check the number. Nothing matches until the VLAN is created.";
  yield { severity: "warning", message: `The router has no VLAN ${vlan}.`, hint, field };
}
