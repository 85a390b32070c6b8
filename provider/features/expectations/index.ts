import type { ExpectationSpec } from "../../../schema/resources/expectations.js";
import type { Feature, ResourceType } from "../../model/feature.js";

/** It compiles to no object. Whether it holds is for `analysis` to say. */
const expectationResource: ResourceType<ExpectationSpec> = {
  name: "Expectation",
  compile(spec, out) {
    const { traffic, egress } = spec;
    out.atLeastOne(spec, ["priority", "dropPrecedence", "dropped", "egress", "keeps", "atMost"]);
    out.requires(spec, "against", "keeps");
    if (egress) out.atLeastOne(egress, ["dscp", "pcp", "exp"], ["egress"]);
    if (egress?.dscp !== undefined) out.codePoint("dscp", egress.dscp, ["egress", "dscp"]);
    if (traffic.dscp !== undefined) out.codePoint("dscp", traffic.dscp, ["traffic", "dscp"]);

    const needsPort = (["egress", "keeps", "atMost"] as const).find((key) => spec[key] !== undefined);
    if (needsPort && traffic.out === undefined && out.isKnown(["traffic"]))
      out.report(
        "MISSING_KEY",
        ["traffic"],
        `${needsPort} is set, but traffic.out is missing.`,
        "Name the egress port.",
      );
    for (const key of ["priority", "dropPrecedence"] as const) {
      if (spec[key] === undefined || traffic[key] === undefined) continue;
      const message = `traffic.${key} is given, so expecting a ${key} tests nothing.`;
      out.report("CONFLICTING_KEYS", ["traffic", key], message, "Give the packet's DSCP, PCP or EXP in its place.");
    }
  },
  import: () => [],
};

export const expectations: Feature = {
  resources: [expectationResource],
  rules: [],
  read: () => false,
  steps: () => [],
};
