import type { Spelling } from "./rule.js";

const QUEUE_SHAPER = {
  in: "port",
  usual: "qos shaper priority {priority} {rate}",
  printed: "qos shaper priority {priority} rate {rate}",
} as const;

const FIELD = "{field:dscp-value|pcp-value|exp-value}";
const CURVE = "qos queue-type {type} wred drop-precedence {level}";

/** By the names of `netiron sim --spelling`. All are invented: no router is known to spell a line like this. */
export const namedSpellings = {
  "shaper-rate": [QUEUE_SHAPER],
  "shaper-rate-only": [{ ...QUEUE_SHAPER, takes: "printed" }],
  "shaper-kbps": [
    { in: "port", usual: "qos shaper {rate}", printed: "qos shaper {rate/1000}", takes: "usual" },
    { ...QUEUE_SHAPER, printed: "qos shaper priority {priority} {rate/1000}", takes: "usual" },
  ],
  "wred-threshold": [
    { in: "global", usual: `${CURVE} min-avg-queue-size {size}`, printed: `${CURVE} min-threshold {size}` },
    { in: "global", usual: `${CURVE} max-avg-queue-size {size}`, printed: `${CURVE} max-threshold {size}` },
  ],
  "multicast-block": [
    {
      in: "global",
      usual: "policy-map multicast {name:word} [cir {rate}] [cbs {burst}] [priority {priority}] [queue-type {type}]",
      printed: ["policy-map multicast {name}", "cir {rate}", "cbs {burst}", "priority {priority}", "queue-type {type}"],
    },
  ],
  "color-blind": [
    {
      in: "policy-map",
      usual: "cir {rate} cbs {burst} [{excess:text}]",
      printed: "cir {rate} cbs {burst} [{excess}] color-blind",
    },
  ],
  "zero-excess": [
    {
      in: "policy-map",
      usual: "cir {rate} cbs {burst}",
      printed: "cir {rate} cbs {burst} eir 0 ebs 0",
      takes: "usual",
    },
  ],
  "weight-last": [
    {
      in: "hqos-policy",
      usual: "scheduler-flow {flow:word} scheduler-input {input} weight {weight} scheduler-policy {child:word}",
      printed: "scheduler-flow {flow} scheduler-input {input} scheduler-policy {child} weight {weight}",
    },
  ],
  dp: [
    { in: "port", usual: "drop-precedence {level}", printed: "dp {level}" },
    { in: "port", usual: "drop-precedence force", printed: "dp force" },
    {
      in: "qos-map",
      usual: `${FIELD} {values:numbers} to priority {priority} drop-precedence {level}`,
      printed: "{field} {values} to priority {priority} dp {level}",
    },
    {
      in: "qos-map",
      usual: `priority {priority} drop-precedence {levels:numbers} to ${FIELD} {value}`,
      printed: "priority {priority} dp {levels} to {field} {value}",
    },
    { in: "global", usual: `${CURVE} {setting:text}`, printed: "qos queue-type {type} wred dp {level} {setting}" },
  ],
  unindented: [
    { in: "global", usual: "qos-mapping", bodyIndent: 0 },
    { in: "global", usual: "policy-map {name:word}", bodyIndent: 0 },
    { in: "global", usual: "hqos {policy:text}", bodyIndent: 0 },
    { in: "global", usual: "rl-vlan-group {number}", bodyIndent: 0 },
  ],
} as const satisfies Record<string, readonly Spelling[]>;

export type SpellingName = keyof typeof namedSpellings;
