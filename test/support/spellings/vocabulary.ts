/** What another release might call each keyword. All are invented. */
const synonyms: Readonly<Record<string, readonly string[]>> = {
  no: ["delete", "undo"],
  qos: ["quality-of-service", "traffic-mgmt", "tm"],
  hqos: ["h-qos", "hierarchical-qos"],
  "rate-limit": ["police", "traffic-policer"],
  input: ["ingress", "inbound"],
  output: ["egress", "outbound"],
  "vlan-id": ["dot1q", "vid"],
  vlan: ["vid", "dot1q"],
  "inner-vlan": ["c-vlan", "second-dot1q"],
  "access-group": ["acl", "match-acl"],
  group: ["vlan-group"],
  "policy-map": ["meter", "policer-profile"],
  cir: ["committed-rate"],
  cbs: ["bc", "committed-burst"],
  eir: ["excess-rate"],
  ebs: ["be", "excess-burst"],
  priority: ["internal-priority", "traffic-class", "prty"],
  "drop-precedence": ["dp", "color", "discard-class"],
  force: ["override", "always"],
  to: ["maps-to", "=>"],
  "decode-map": ["ingress-map"],
  "encode-map": ["egress-map"],
  "decode-policy": ["ingress-policy"],
  "encode-policy": ["egress-policy", "remark"],
  on: ["enabled"],
  off: ["disabled"],
  enable: ["on", "activate"],
  shaper: ["shaping", "traffic-shape"],
  "shaper-rate": ["shape-average", "pir"],
  "shaper-burst-size": ["burst", "pbs"],
  scheduler: ["scheduling", "queueing"],
  "scheduler-type": ["scheduling-mode"],
  "scheduler-flow": ["flow"],
  "scheduler-input": ["input"],
  "scheduler-policy": ["sched-profile", "node"],
  strict: ["strict-priority", "sp"],
  weighted: ["wfq", "dwrr"],
  mixed: ["hybrid"],
  weight: ["share", "wt"],
  "queue-type": ["queue-class", "qtype"],
  wred: ["random-detect"],
  "min-avg-queue-size": ["min-threshold"],
  "max-avg-queue-size": ["max-threshold"],
  "max-queue-size": ["queue-limit"],
  "drop-probability-max": ["max-drop-probability", "pmax"],
  "packet-size-max": ["max-packet-size"],
  multicast: ["mcast"],
  unicast: ["ucast"],
  match: ["classify"],
  other: ["default", "unmatched"],
  statistics: ["accounting"],
};

/** Neither name is the start of the other, since a router would take that as an abbreviation. */
export function otherNamesOf(keyword: string): string[] {
  const parts = keyword.split("-");
  const short = keyword.replace(/(?<=[a-z])[aeiou](?=[a-z])/g, "");
  const derived = parts.length > 1 ? [parts.join(" "), parts.join("_"), parts.toReversed().join("-")] : [];
  const names = [...(synonyms[keyword] ?? []), ...derived, ...(keyword.length > 5 ? [short] : [])].filter(
    (name) => !keyword.startsWith(name),
  );
  return names.length > 0 ? names : [/\d$/.test(keyword) ? keyword.replace(/\d$/, "-$&") : `by-${keyword}`];
}

/** By an operand's unit: its name, and the scales to other units with theirs. */
export const units: Readonly<Record<string, { name: string; scales: readonly (readonly [string, string])[] }>> = {
  bps: {
    name: "bps",
    scales: [
      ["/1000", "kbps"],
      ["/1024", "Kibps"],
      ["/8", "Bps"],
    ],
  },
  kbps: {
    name: "kbps",
    scales: [
      ["*1000", "bps"],
      ["/1000", "mbps"],
      ["/8", "kBps"],
    ],
  },
  bits: {
    name: "bits",
    scales: [
      ["/8", "bytes"],
      ["/1024", "Kibit"],
      ["/8192", "KB"],
    ],
  },
  bytes: {
    name: "bytes",
    scales: [
      ["*8", "bits"],
      ["/1024", "KB"],
    ],
  },
  KB: {
    name: "KB",
    scales: [
      ["*1024", "bytes"],
      ["*8", "Kibit"],
    ],
  },
  percent: { name: "pct", scales: [["*10", "permille"]] },
};

export const trailingDefaults = ["default", "mode normal", "accounting off", "version 1"];
