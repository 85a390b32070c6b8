import { dscpName } from "../../../schema/dscp.js";
import type { PolicyMapSpec, RateLimitSpec } from "../../../schema/specs/policing.js";
import { formatBytes, formatSize } from "../../../schema/units.js";
import type { Compilation } from "../compilation.js";
import type { ResourceType } from "../feature.js";
import { type Meter, policerKind } from "./policer.js";
import { type Bucket, policyMapKind } from "./policy-map.js";
import { policedRate, writeRate } from "./rates.js";

function compileMeter(spec: RateLimitSpec, out: Compilation): Meter {
  const { rate, burst, policyMap } = spec;
  if (policyMap !== undefined) {
    if ((rate ?? burst) !== undefined) {
      const message = "The policer has numbers of its own, and a policy map too.";
      out.report("CONFLICTING_KEYS", ["policyMap"], message, "Keep rate and burst, or policyMap.");
    }
    return { kind: "shared", policyMap };
  }
  if (rate !== undefined && burst !== undefined) {
    return {
      kind: "direct",
      rate: policedRate(out.bps(rate, ["rate"]), out.hardware),
      burstBits: out.bits(burst, ["burst"]),
    };
  }
  if ((rate ?? burst) !== undefined) out.together(spec, "rate", "burst");
  else out.report("MISSING_KEY", [], "The policer has no rate.", "Add rate and burst, or policyMap.");
  // Never sent, after that error. It lets the rules go on to the port and the match.
  return { kind: "direct", rate: { bps: 0 }, burstBits: 0 };
}

export const rateLimitResource: ResourceType<RateLimitSpec> = {
  name: "RateLimit",

  compile(spec, out) {
    const { direction, priority, vlan, acl } = spec;
    if (vlan !== undefined && acl !== undefined) {
      out.report("CONFLICTING_KEYS", ["acl"], "A policer matches a VLAN or an ACL, not both.", "Remove one of them.");
    }
    const meter = compileMeter(spec, out);
    for (const port of out.portRange(spec.port, ["port"])) {
      out.add(policerKind, { port, direction, priority, vlan, acl, meter }, [], { reference: ["policyMap"] });
    }
  },

  outputs(held) {
    const meter = held.all(policerKind)[0]?.meter;
    return { actualRateBps: meter?.kind === "direct" ? meter.rate.bps : undefined };
  },

  import: ({ qos, hardware }) =>
    qos.all(policerKind).map(({ meter, ...match }) => {
      const { port, direction, priority, vlan, acl } = match;
      const parts = [
        `e${port}`,
        direction === "input" ? "in" : "out",
        acl && `acl${acl}`,
        vlan && `vlan${vlan}`,
        priority,
      ];
      const numbers =
        meter.kind === "shared"
          ? { policyMap: meter.policyMap }
          : { rate: writeRate(meter.rate, hardware), burst: formatSize(meter.burstBits) };
      return { name: parts.filter(Boolean).join("-"), spec: { ...match, ...numbers } };
    }),
};

export const policyMapResource: ResourceType<PolicyMapSpec> = {
  name: "PolicyMap",
  isReferenced: true,

  compile(spec, out) {
    const bucket = (rateKey: "cir" | "eir", burstKey: "cbs" | "ebs"): Bucket | undefined => {
      out.together(spec, rateKey, burstKey);
      const [rate, burst] = [spec[rateKey], spec[burstKey]];
      if (rate === undefined || burst === undefined) return undefined;
      return { rate: policedRate(out.bps(rate, [rateKey]), out.hardware), burstBytes: out.bytes(burst, [burstKey]) };
    };
    out.requires(spec, "eir", "cir");
    out.requires(spec, "excess", "eir");
    const dscp = spec.excess?.dscp;
    const marks = {
      ...spec.excess,
      dscp: dscp === undefined ? undefined : out.codePoint("dscp", dscp, ["excess", "dscp"]),
    };
    out.add(policyMapKind, {
      name: out.name(spec.name),
      committed: bucket("cir", "cbs"),
      excess: bucket("eir", "ebs"),
      marks,
    });
  },

  import: ({ qos, hardware }) =>
    qos.all(policyMapKind).map(({ name, committed, excess, marks }) => {
      const dscp = marks.dscp === undefined ? undefined : (dscpName(marks.dscp) ?? marks.dscp);
      const spec = {
        name,
        ...(committed && { cir: writeRate(committed.rate, hardware), cbs: formatBytes(committed.burstBytes) }),
        ...(excess && { eir: writeRate(excess.rate, hardware), ebs: formatBytes(excess.burstBytes) }),
        ...(Object.keys(marks).length > 0 && { excess: { ...marks, dscp } }),
      };
      return { name, spec };
    }),
};
