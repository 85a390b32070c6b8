import { forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import type { ArpRateLimitSpec, CpuCopyRateLimitSpec } from "../../../schema/resources/policing.js";
import { formatRate } from "../../../schema/values/units.js";
import { collapseVlans } from "../../../schema/values/vlans.js";
import { outsideLimit, zeroRate } from "../../model/common-rules.js";
import type { ResourceType } from "../../model/feature.js";
import type { Rule } from "../../model/rule.js";
import { GLOBAL_SCOPE } from "../../model/scope.js";
import { type Setting, settingKind } from "../../model/setting.js";
import { policyMapKey } from "./policy-map.js";
import { isNearRate } from "./rates.js";

interface ArpPolicer extends Setting {
  readonly policyMap: string;
}

const cpuProtectionBypassesIt: Rule<ArpPolicer> = {
  code: "ARP_BYPASS",
  *check(_, { surroundings }) {
    const vlans = collapseVlans(surroundings?.cpuProtectedVlans ?? []);
    if (vlans.length === 0) return;
    const message = `With vlan-cpu-protection, the ARP requests of VLAN ${vlans.join(", ")} escape the ARP policer (QoS guide p.38).`;
    yield { severity: "warning", message, hint: 'Police them on their ports, by a Layer 2 ACL with "etype arp".' };
  },
};

export const arpPolicerKind = settingKind<ArpPolicer>({
  key: () => "ARP policer",
  references: ({ policyMap }) => [policyMapKey(policyMap)],
  ifUndefined: "idle",
  rules: [cpuProtectionBypassesIt],
  line: ({ policyMap }) => `ip rate-limit arp policy-map ${policyMap}`,
  form: () => forms.arpPolicer,
  read(words, scope) {
    if (scope.kind !== "global" || !words.takeAll(["ip", "rate-limit", "arp"])) return undefined;
    words.oneOf(["policy-map"], 3);
    return { scope, policyMap: words.word("the policy map's name") };
  },
});

export const arpResource: ResourceType<ArpRateLimitSpec> = {
  name: "ArpRateLimit",
  compile: ({ policyMap }, out) =>
    out.add(arpPolicerKind, { scope: GLOBAL_SCOPE, policyMap }, [], { reference: ["policyMap"] }),
  import: ({ qos }) => qos.all(arpPolicerKind).map(({ policyMap }) => ({ name: "arp", spec: { policyMap } })),
};

interface CpuCopyPolicer extends Setting {
  readonly priority: number;
  readonly bps: number;
}

export const cpuCopyKind = settingKind<CpuCopyPolicer>({
  key: ({ priority }) => `copied-CPU policer for priority ${priority}`,
  line: ({ priority, bps }) => `rl-cpu-copy ${priority} ${bps}`,
  form: () => forms.cpuCopyPolicer,
  mayAdjust: isNearRate,
  rules: [
    { code: "ZERO_POLICER", check: ({ bps }) => zeroRate(bps, "rate") },
    { code: "OUT_OF_RANGE", check: ({ bps }) => outsideLimit(bps, limits.cpuCopyRate, "rate") },
  ],
  read: (words, scope) =>
    scope.kind === "global" && words.take("rl-cpu-copy")
      ? { scope, priority: words.within(limits.priority), bps: words.amount("the rate") }
      : undefined,
});

export const cpuCopyResource: ResourceType<CpuCopyRateLimitSpec> = {
  name: "CpuCopyRateLimit",
  compile: ({ priority, rate }, out) =>
    out.add(cpuCopyKind, { scope: GLOBAL_SCOPE, priority, bps: out.bps(rate, ["rate"]) }),
  import: ({ qos }) =>
    qos
      .all(cpuCopyKind)
      .map(({ priority, bps }) => ({ name: `priority-${priority}`, spec: { priority, rate: formatRate(bps) } })),
};
