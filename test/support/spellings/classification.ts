import type { PortClassificationSpec } from "../../../schema/resources/classification.js";
import type { DecodeEntry } from "../../../schema/resources/maps.js";
import type { Profile } from "../../../schema/policy/policy-file.js";
import { sample, type Samples, TWO_PORTS } from "./sample.js";

const FIELD = "{field:dscp|pcp|exp}";
const VALUE = "{field:dscp-value|pcp-value|exp-value}";
const MAP = `${FIELD}, {kind:decode-map|encode-map} {name:word}`;
const TABLE = [0, 1, 2, 3, 4, 5, 6, 7].map((index) => `{d${index}}`).join(", ");

const decode = (entries: DecodeEntry[], name = "trust", ports?: string[]): Profile => ({
  decodeMaps: { [name]: { field: "dscp", entries, ...(ports && { ports }) } },
});
const entry = (priority: number, ...match: number[]): DecodeEntry => ({ match, priority, dropPrecedence: 2 });
const named = (name: string): Profile => decode([entry(4, 11)], name);
const onPort = (spec: Omit<PortClassificationSpec, "ports">, port = "1/2"): Profile => ({
  portClassifications: { edge: { ports: [port], ...spec } },
});
const flag = (line: string, spec: Omit<PortClassificationSpec, "ports">) =>
  sample("port", line, TWO_PORTS, (port) => onPort(spec, port));

export const classificationSamples: Samples = {
  map: [sample("qos-mapping", `${MAP};`, ["trust", "believe"], named, { opensBlock: true })],
  mapRemoval: [sample("qos-mapping", `no, ${MAP}`, ["trust", "believe"], named, { isOnlyTyped: true })],
  decodeEntry: [
    sample("qos-map", `${VALUE} {values:numbers}; to priority {class}, [drop-precedence {level}]`, [4, 7], (priority) =>
      decode([entry(priority, 11, 19)]),
    ),
  ],
  decodeEntryRemoval: [
    sample(
      "qos-map",
      `no, ${VALUE} {values:numbers}, to priority {class}`,
      [[11, 19], [11]],
      (values: number[]) => decode([entry(4, ...values)]),
      { isOnlyTyped: true },
    ),
  ],
  encodeEntry: [
    sample(
      "qos-map",
      `priority {class}, [drop-precedence {levels:numbers}]; to ${VALUE} {mark}`,
      [41, 43],
      (value) => ({
        encodePolicies: { marks: { field: "dscp", entries: [{ priority: 4, dropPrecedence: 2, value }] } },
      }),
    ),
  ],
  mapBinding: [
    sample(
      ["global", "port"],
      `qos, ${FIELD}, {kind:decode-policy|encode-policy}; {name:word}`,
      ["trust", "believe"],
      (name) => decode([entry(4, 11)], name, ["1/2"]),
      { except: `qos ${FIELD} encode-policy {state:on|off}` },
    ),
  ],
  encodeSwitch: [
    sample("port", `qos, ${FIELD}, encode-policy; {state:on|off}`, TWO_PORTS, (port) => ({
      encodePolicies: { marks: { field: "dscp", ports: [port], enabled: true } },
    })),
  ],

  portPriority: [
    sample("port", ["priority; {level}", "priority; force"], [6, 2], (priority) => onPort({ priority })),
    flag("priority; force", { forcePriority: true }),
  ],
  dropPrecedence: [
    sample("port", ["drop-precedence; {level}", "drop-precedence; force"], TWO_PORTS, (port) =>
      onPort({ dropPrecedence: 2 }, port),
    ),
    flag("drop-precedence; force", { forceDropPrecedence: true }),
  ],
  fieldForce: [flag("qos, {field:dscp|pcp}; force", { force: ["dscp"] })],
  expForce: [flag("qos, exp; force", { force: ["exp"] })],
  useDei: [flag("qos; use-dei", { useDei: true })],
  decodeCvlanPcp: [flag("qos; decode-cvlan-pcp", { decodeCvlanPcp: true })],
  vlanPriority: [
    sample("vlan", "priority; {level}", [6, 4], (priority) => ({
      vlanPriorities: { voice: { vlans: [201], priority } },
    })),
  ],
  vlanForce: [
    sample("vlan", "priority; force", [201, 200], (vlan) => ({
      vlanPriorities: { voice: { vlans: [vlan], force: true } },
    })),
  ],
  tosTrust: [
    sample(["port", "ve"], "qos-tos, trust; {field:cos|dscp|ip-prec}", ["ip-prec", "dscp"] as const, (trust) => ({
      tosPolicies: { edge: { ports: ["1/2"], ves: [20], trust } },
    })),
  ],
  tosMark: [
    sample(["port", "ve"], "qos-tos, mark; {field:cos|dscp}", ["cos", "dscp"] as const, (mark) => ({
      tosPolicies: { edge: { ports: ["1/2"], trust: "ip-prec", mark } },
    })),
  ],
  tosTable: [
    sample("global", `qos-tos map, {table:cos-dscp|ip-prec-dscp}; ${TABLE}`, [3, 5], (first) => ({
      tosMaps: { cosDscp: [first, 10, 18, 26, 34, 46, 50, 60] },
    })),
  ],
  tosRewrite: [
    sample("global", "qos-tos map, dscp-dscp {old:numbers}; to {new}", [26, 34], (value) => ({
      tosMaps: { dscpDscp: [{ match: [11, 19], value }] },
    })),
  ],
  extendedQosMode: [
    sample("global", "extended-qos-mode", [true, false], (enabled) => ({ extendedQosMode: { enabled } })),
  ],
};
