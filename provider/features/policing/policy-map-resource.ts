import { writeDscp } from "../../../schema/values/dscp.js";
import type { PolicyMapSpec } from "../../../schema/resources/policing.js";
import { formatBytes } from "../../../schema/values/units.js";
import type { ResourceType } from "../../model/feature.js";
import { type Bucket, policyMapKind, withoutEmptyExcess } from "./policy-map.js";
import { policedRate, writeRate } from "./rates.js";

export const policyMapResource: ResourceType<PolicyMapSpec> = {
  name: "PolicyMap",
  isReferenced: true,

  compile(spec, out) {
    const bucket = (rateKey: "cir" | "eir", burstKey: "cbs" | "ebs"): Bucket | undefined => {
      out.together(spec, rateKey, burstKey);
      const [rate, burst] = [spec[rateKey], spec[burstKey]];
      if (rate === undefined || burst === undefined) return undefined;
      return {
        rate: policedRate(out.bps(rate, [rateKey]), out.hardware),
        burstBytes: out.bytes(burst, [burstKey], rate),
      };
    };
    out.requires(spec, "eir", "cir");
    out.requires(spec, "excess", "eir");
    const dscp = spec.excess?.dscp;
    const marks = {
      ...spec.excess,
      dscp: dscp === undefined ? undefined : out.codePoint("dscp", dscp, ["excess", "dscp"]),
    };
    const map = { name: out.name(spec.name), committed: bucket("cir", "cbs"), excess: bucket("eir", "ebs"), marks };
    out.add(policyMapKind, withoutEmptyExcess(map));
  },

  import: ({ qos, hardware }) =>
    qos.all(policyMapKind).map(({ name, committed, excess, marks }) => {
      const dscp = marks.dscp === undefined ? undefined : writeDscp(marks.dscp);
      const spec = {
        name,
        ...(committed && { cir: writeRate(committed.rate, hardware), cbs: formatBytes(committed.burstBytes) }),
        ...(excess && { eir: writeRate(excess.rate, hardware), ebs: formatBytes(excess.burstBytes) }),
        ...(Object.keys(marks).length > 0 && { excess: { ...marks, dscp } }),
      };
      return { name, spec };
    }),
};
