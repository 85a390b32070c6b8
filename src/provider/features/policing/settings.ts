import { forms } from "../../../schema/command-forms.js";
import { limits } from "../../../schema/limits.js";
import type {
  ArpRateLimitSpec,
  CpuCopyRateLimitSpec,
  PolicingModeSpec,
  StrictAclSpec,
} from "../../../schema/specs/policing.js";
import { formatRate } from "../../../schema/units.js";
import { collapseVlans } from "../../../schema/vlans.js";
import type { ConfigReader } from "../config-reader.js";
import type { ResourceType } from "../feature.js";
import { type Flag, flagKind } from "../flag.js";
import { importByPort, portsOf } from "../import-ports.js";
import type { Rule } from "../object-kind.js";
import { GLOBAL_SCOPE, onPort, type Scope } from "../scope.js";
import { declarer, type Setting, settingKind } from "../setting.js";
import type { Words } from "../words.js";
import { policyMapKey } from "./policy-map.js";
import { isNearRate } from "./rates.js";

export const strictAclKind = flagKind({
  what: "strict ACL",
  line: "rate-limit strict-acl",
  form: forms.strictAcl,
  place: "port",
});

const strictAclResource: ResourceType<StrictAclSpec> = {
  name: "StrictAcl",
  compile({ ports }, out) {
    for (const [port, at] of out.ports(ports, "ports")) declarer(out, onPort(port), at)(strictAclKind, { on: true });
  },
  import: ({ qos, hardware }) =>
    importByPort(
      portsOf(qos.all(strictAclKind)).map((port) => [port, {}]),
      hardware,
      () => "strict",
    ),
};

interface ArpPolicer extends Setting {
  readonly policyMap: string;
}

const cpuProtectionBypassesIt: Rule<ArpPolicer> = {
  code: "ARP_BYPASS",
  *check(_, { surroundings }) {
    const vlans = collapseVlans(surroundings?.cpuProtectedVlans ?? []);
    if (vlans.length === 0) return;
    const message = `With vlan-cpu-protection, the ARP requests of VLAN ${vlans.join(", ")} escape the ARP policer (p.38).`;
    yield { severity: "warning", message, hint: 'Police them on their ports, by a Layer 2 ACL with "etype arp".' };
  },
};

export const arpPolicerKind = settingKind<ArpPolicer>({
  key: () => "ARP policer",
  references: ({ policyMap }) => [policyMapKey(policyMap)],
  mayDangle: true,
  rules: [cpuProtectionBypassesIt],
  line: ({ policyMap }) => `ip rate-limit arp policy-map ${policyMap}`,
  form: () => forms.arpPolicer,
  read(words, scope) {
    if (scope.kind !== "global" || !words.takeAll(["ip", "rate-limit", "arp"])) return undefined;
    words.oneOf(["policy-map"], 3);
    return { scope, policyMap: words.word("the policy map's name") };
  },
});

const arpResource: ResourceType<ArpRateLimitSpec> = {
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
  read: (words, scope) =>
    scope.kind === "global" && words.take("rl-cpu-copy")
      ? { scope, priority: words.within(limits.priority), bps: words.amount("the rate") }
      : undefined,
});

const cpuCopyResource: ResourceType<CpuCopyRateLimitSpec> = {
  name: "CpuCopyRateLimit",
  compile: ({ priority, rate }, out) =>
    out.add(cpuCopyKind, { scope: GLOBAL_SCOPE, priority, bps: out.bps(rate, ["rate"]) }),
  import: ({ qos }) =>
    qos
      .all(cpuCopyKind)
      .map(({ priority, bps }) => ({ name: `priority-${priority}`, spec: { priority, rate: formatRate(bps) } })),
};

export const PRIORITY_POLICING_OFF = "switch that turns priority-based policing off";
const PRIORITY_POLICING = "rate-limit internal-priority-based";
const QOS_POLICY: Scope = { kind: "block", header: "qos-policy" };

/** It is on by default, so the line that the router shows is the one with `no`. */
export const priorityPolicingKind = settingKind<Flag>({
  key: () => PRIORITY_POLICING_OFF,
  isDefault: ({ on }) => on,
  line: () => `no ${PRIORITY_POLICING}`,
  removal: () => ({ text: PRIORITY_POLICING, form: forms.priorityPolicing }),
  form: () => forms.priorityPolicing,
  read(words, scope) {
    const on = !words.take("no");
    return words.takeAll(PRIORITY_POLICING.split(" ")) ? { scope, on } : undefined;
  },
});

/** A router prints this header even with nothing under it. */
export function readQosPolicy(words: Words, reader: ConfigReader): boolean {
  if (!words.take("qos-policy")) return false;
  words.end();
  reader.enter((line) => {
    const value = priorityPolicingKind.read(line, QOS_POLICY, reader);
    if (!value) return false;
    line.end();
    reader.put(priorityPolicingKind, value);
    return true;
  });
  return true;
}

const policingModeResource: ResourceType<PolicingModeSpec> = {
  name: "PolicingMode",
  compile: ({ priorityBased }, out) => out.add(priorityPolicingKind, { scope: QOS_POLICY, on: priorityBased }),
  import: ({ qos }) => qos.all(priorityPolicingKind).map(({ on }) => ({ name: "mode", spec: { priorityBased: on } })),
};

export const settingResources: readonly ResourceType[] = [
  strictAclResource,
  arpResource,
  cpuCopyResource,
  policingModeResource,
];
