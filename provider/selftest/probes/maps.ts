import type { DecodeMapSpec, EncodePolicySpec, HeaderField } from "../../../schema/resources/maps.js";
import type { Profile } from "../../../schema/policy/policy-file.js";
import { NAME, type Probe, probe } from "../probe.js";

const FIELDS: readonly HeaderField[] = ["dscp", "pcp", "exp"];

const decode = (spec: DecodeMapSpec): Profile => ({ decodeMaps: { [NAME]: spec } });
const encode = (spec: EncodePolicySpec): Profile => ({ encodePolicies: { [NAME]: spec } });

function probesOf(field: HeaderField): Probe[] {
  return [
    probe(`${field} decode map`, ["map", "decodeEntry", "decodeEntryRemoval", "mapRemoval"], () => [
      decode({ field, entries: [{ match: [1, 2], priority: 5, dropPrecedence: 1 }] }),
      decode({ field, entries: [{ match: [1], priority: 5, dropPrecedence: 1 }] }),
      decode({ field, entries: [{ match: [1], priority: 6, dropPrecedence: 3 }] }),
    ]),
    probe(`${field} encode map`, ["encodeEntry"], () => [
      encode({
        field,
        entries: [
          { priority: 1, value: 5 },
          { priority: 2, dropPrecedence: 1, value: 6 },
        ],
      }),
      encode({ field, entries: [{ priority: 1, value: 7 }] }),
    ]),
    probe(
      `${field} decode map on the port`,
      ["mapBinding"],
      ({ ports }) => [
        decode({ field, ports, builtIn: "all-zero-map" }),
        decode({ field, ports, builtIn: "default-map" }),
      ],
      { family: "chassis" },
    ),
    probe(`${field} encoding switch`, ["encodeSwitch"], ({ ports }) => [
      encode({ field, ports, enabled: field === "dscp" }),
    ]),
  ];
}

export const mapProbes: readonly Probe[] = [
  ...FIELDS.flatMap(probesOf),
  probe("encode map on the port", ["mapBinding"], ({ ports }) => [encode({ field: "pcp", ports, builtIn: "7P1D" })], {
    family: "chassis",
  }),
  // One rare code point differs from the default, since every port follows this map while it is bound.
  probe("global decode map", ["mapBinding"], () => [
    decode({ field: "dscp", global: true, entries: [{ match: [1], priority: 1, dropPrecedence: 0 }] }),
  ]),
];

function variantsFor(field: HeaderField): Probe[] {
  // Every port follows a global map while it is bound, so these are the default tables under another name.
  const globally = { field, global: true, entries: [] };
  return [
    // A router may leave out a drop precedence that is the code point's default.
    probe(`${field} decode map with default drop precedences`, ["decodeEntry"], () => [
      decode({ field, entries: [{ match: [4, 5], priority: 7 }] }),
      decode({ field, entries: [{ match: [2, 3], priority: 6 }] }),
    ]),
    probe(`${field} decode map with lists`, ["decodeEntry", "decodeEntryRemoval"], () => [
      decode({ field, entries: [{ match: [3, 6], priority: 4, dropPrecedence: 2 }] }),
      decode({ field, entries: [] }),
    ]),
    probe(`another ${field} encode map`, ["encodeEntry"], () => [
      encode({ field, entries: [{ priority: 5, dropPrecedence: 3, value: 2 }] }),
      encode({ field, entries: [{ priority: 6, value: 3 }] }),
    ]),
    // A router may print both on one line.
    probe(`${field} encode map with a list`, ["encodeEntry"], () => [
      encode({ field, entries: [1, 2].map((dropPrecedence) => ({ priority: 4, dropPrecedence, value: 7 })) }),
    ]),
    probe(
      `${field} encode binding on the port`,
      ["mapBinding"],
      ({ ports }) => [encode({ field, ports, builtIn: "all-zero-map" })],
      { family: "chassis" },
    ),
    probe(`global ${field} decode binding`, ["mapBinding"], () => [decode(globally)]),
    probe(`global ${field} encode binding`, ["mapBinding"], () => [encode(globally)], { family: "chassis" }),
  ];
}

export const mapVariants: readonly Probe[] = FIELDS.flatMap(variantsFor);
