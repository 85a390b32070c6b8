import { type Policer, policyMapKey, policyMapKind, roundestRate } from "../../features/policing/index.js";
import type { RouterState } from "../../model/router.js";
import { flatRate, type SoldRates } from "./sale.js";

/**
 * The rates before the router rounded them, so that ten customers of 100 Mbit/s fill a gigabit. They are told from the
 * rounded ones even where the policy is at hand, or the same policer would count differently before and after a change.
 * A map that is missing or empty limits nothing.
 */
export function policedRates({ qos, hardware }: RouterState, { meter }: Policer): SoldRates | undefined {
  if (meter.kind === "direct") return flatRate(roundestRate(meter.rate, hardware));
  const map = qos.get(policyMapKind, policyMapKey(meter.policyMap));
  if (!map?.committed) return undefined;
  const committed = roundestRate(map.committed.rate, hardware);
  return { committed, peak: committed + (map.excess ? roundestRate(map.excess.rate, hardware) : 0) };
}
