import type { FieldPath } from "../../../schema/diagnostics/diagnostics.js";
import type { HqosMatch, HqosShaper } from "../../../schema/resources/hqos.js";
import type { Compilation } from "../../model/compilation.js";
import type { Match, Shaper } from "./model.js";

export function compileShaper({ rate, burst }: HqosShaper, at: FieldPath, out: Compilation): Shaper {
  return { rateKbps: out.kbps(rate, [...at, "rate"]), burstKb: out.kilobytes(burst, [...at, "burst"], rate) };
}

export function compileMatch(node: HqosMatch, at: FieldPath, out: Compilation): Match | undefined {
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
