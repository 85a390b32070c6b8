import type { FieldPath } from "../../../schema/diagnostics/diagnostics.js";
import type { HqosMatch, HqosShaper } from "../../../schema/resources/hqos.js";
import { isTime } from "../../../schema/values/units.js";
import type { Compilation } from "../../model/compilation.js";
import type { NodeShaper, Shaper } from "./model.js";
import { timedBurst } from "./timed-burst.js";

export function compileShaper({ rate, burst }: HqosShaper, at: FieldPath, out: Compilation): Shaper {
  const rateKbps = out.kbps(rate, [...at, "rate"]);
  if (burst === undefined || rateKbps === undefined || !isTime(burst))
    return { rateKbps, burstKb: out.kilobytes(burst, [...at, "burst"]) };
  const { burstKb, problem } = timedBurst(burst, rateKbps);
  if (problem) out.report("OUT_OF_RANGE", [...at, "burst"], problem.message, problem.hint);
  return { rateKbps, burstKb };
}

/** Without a rate of its own, a time goes with the node's, which may be in a template or on the router. */
export function compileOverride(shaper: HqosShaper, at: FieldPath, out: Compilation): NodeShaper {
  const { rate, burst } = shaper;
  return rate === undefined && burst !== undefined && isTime(burst)
    ? { burstTime: burst }
    : compileShaper(shaper, at, out);
}

export function compileMatch(node: HqosMatch, at: FieldPath, out: Compilation): HqosMatch | undefined {
  const { vlan, innerVlan, isid } = node;
  out.requires(node, "innerVlan", "vlan", at);
  out.requires(node, "isid", "vlan", at);
  if (innerVlan !== undefined && isid !== undefined) {
    out.report(
      "CONFLICTING_KEYS",
      [...at, "isid"],
      "A service has an inner VLAN or an I-SID, not both.",
      "Remove one.",
    );
  }
  return vlan === undefined ? undefined : { vlan, innerVlan, isid };
}
