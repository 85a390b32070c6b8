import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";
import type { RoundedRate } from "../../schema/values/units.js";
import { rulesOf } from "../features/index.js";
import { QosConfig } from "../model/qos-config.js";
import type { RouterState } from "../model/router.js";
import type { Problem } from "../model/rule.js";
import type { Review } from "./review.js";
import { withoutSilenced } from "./silence.js";

/** The rates that the router rounds, in the declared objects with these keys. Each is listed once. */
export function roundedRates(
  router: RouterState,
  { declared, desired }: Review,
  { declarations, silence }: DevicePolicy,
  keys: readonly string[],
): RoundedRate[] {
  if (keys.length === 0 || silence?.includes("RATE_ROUNDED")) return [];
  const wanted = new Set(keys);
  // A copy, since the rule for policers notes on the configuration which rates it has told of.
  const after = { ...router, qos: new QosConfig(desired.objects) };
  const notes: (Diagnostic & Pick<Problem, "rounded">)[] = [];
  for (const { kind, key, value, origin } of declared.filter((object) => wanted.has(object.key))) {
    for (const rule of rulesOf(kind).filter(({ code }) => code === "RATE_ROUNDED")) {
      for (const { message, rounded } of rule.check(value, after, key))
        notes.push({ severity: "info", code: rule.code, message, subject: origin?.subject, rounded });
    }
  }
  const rates = withoutSilenced(notes, declarations).flatMap(({ rounded }) => rounded ?? []);
  return [...new Map(rates.map((rate) => [JSON.stringify(rate), rate])).values()];
}
