import type { Code } from "../../../schema/diagnostics/codes/index.js";
import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { isSatisfied, type QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { applyPatch, patchTowards } from "../../review/patch.js";
import { describeObject, keysOf, plan } from "../../plan/plan.js";

export interface Verification {
  /** The objects that the router does not hold as it should. */
  readonly keys: readonly string[];
  /** A sentence for each of them. */
  readonly mismatches: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Compares a read-back with what was meant, for the objects that a transaction touched, and others that it covers. */
export function verify(
  actual: RouterState,
  desired: QosConfig,
  touched: readonly string[],
  isCovered: (key: string) => boolean = () => false,
): Verification {
  const { qos, hardware } = actual;
  const contrast = (key: string): string =>
    `The router holds ${describeObject(qos.objects.get(key))} for the ${key}, not ${describeObject(desired.objects.get(key))}.`;

  const adjusted = touched.filter((key) => {
    const [sent, found] = [desired.objects.get(key), qos.objects.get(key)];
    return (
      sent && found && !isSatisfied(sent, qos, hardware) && sent.kind.mayAdjust?.(sent.value, found.value, hardware)
    );
  });
  const differing = (keys: readonly string[]): string[] =>
    keysOf(plan(qos, applyPatch(actual, patchTowards(desired, keys))));
  const [ours, excused] = [new Set(touched), new Set(adjusted)];
  const others = [...new Set([...qos.objects.keys(), ...desired.objects.keys()])].filter((key) => !ours.has(key));

  const warn = (code: Code, message: string, hint: string): Diagnostic => ({
    severity: "warning",
    code,
    message,
    hint,
  });
  const moved = differing(others).filter((key) => !ours.has(key));
  const keys = [...differing(touched.filter((key) => !excused.has(key))), ...moved.filter(isCovered)];
  return {
    keys,
    mismatches: keys.map(contrast),
    warnings: [
      ...adjusted.map((key) =>
        warn("ADJUSTED_BY_ROUTER", contrast(key), "Write the router's values, or every plan will repeat this change."),
      ),
      ...moved.map((key) =>
        warn(
          "CHANGED_MEANWHILE",
          `The ${key} changed meanwhile, although this run sent no command for it.`,
          "Someone else changed it, or the router did. It is left as it is.",
        ),
      ),
    ],
  };
}
