import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import type { QosConfig } from "../model/qos-config.js";
import { describeGap, exposureOf } from "./gaps.js";
import type { Plan } from "./plan.js";

const LONGEST_QUIET_GAP = 10;
const MOST_NAMED = 3;

function someOf(items: readonly string[]): string {
  const more = items.length - MOST_NAMED;
  return items.slice(0, MOST_NAMED).join("; ") + (more > 0 ? `; and ${more} more` : "");
}

/** Warns of harm to traffic that no order of the steps avoids. `steps` is a plan from `running`. Never an error. */
export function orderWarnings(running: QosConfig, steps: Plan): Diagnostic[] {
  const { gaps, overlaps } = exposureOf(running, steps);
  const long = gaps.filter(({ lines }) => lines > LONGEST_QUIET_GAP).map(describeGap);
  const warnings: Diagnostic[] = [];
  if (long.length > 0) {
    warnings.push({
      severity: "warning",
      code: "UNPOLICED_GAP",
      message: `The change leaves traffic exposed for more than ${LONGEST_QUIET_GAP} lines: ${someOf(long)}.`,
      hint: "Apply it at a quiet time. To avoid the gap when a rate changes, keep the rate in a policy map or an HQoS tree, where it changes in place.",
    });
  }
  if (overlaps.length > 0) {
    warnings.push({
      severity: "warning",
      code: "OVERLAP_DURING_CHANGE",
      message: `To stay policed, a VLAN gets its new policer or group before it loses the old: ${someOf(overlaps)}.`,
      hint: "The router may refuse that, and the change is then undone. If so, remove the old one in one run, and add the new one in the next.",
    });
  }
  return warnings;
}
