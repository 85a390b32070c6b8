import { type Area, BOTH, CHASSIS, figure, form, header, joined, limit, under } from "./area.js";
import type { CodePoint, DropPrecedence, Name, Ports, Priority, ResourceSpec } from "../values/value-types.js";

export type HeaderField = "dscp" | "pcp" | "exp";
export type BuiltInMap = "default-map" | "all-zero-map" | "7P1D" | "6P2D" | "5P3D";

export interface MapSpec extends ResourceSpec {
  /** The map's name on the router. Defaults to the resource's name. */
  name?: Name;
  /** The header field that the map is for. */
  field: HeaderField;
  /** Binds one of the router's own maps in place of `entries`. `7P1D`, `6P2D` and `5P3D` are for PCP only. */
  builtIn?: BuiltInMap;
  /** Binds the map for every port that has no binding of its own. */
  global?: boolean;
  /** The ports that the map is bound to. */
  ports?: Ports[];
}

/** Turns a header field of arriving packets into a priority and a drop precedence. */
export interface DecodeMapSpec extends MapSpec {
  /** The entries that differ from the router's default table. */
  entries?: DecodeEntry[];
}

export interface DecodeEntry {
  /**
   * The values of the field that this entry is for.
   * @minItems 1
   */
  match: CodePoint[];
  /** The internal priority that they get; 7 is the highest. */
  priority: Priority;
  /**
   * The drop precedence that they get. If you omit it, each value keeps the one from the default table, such as 3 for
   * `ef`.
   */
  dropPrecedence?: DropPrecedence;
}

/** Writes a header field of leaving packets from their priority and drop precedence. */
export interface EncodePolicySpec extends MapSpec {
  /**
   * The entries that differ from the router's default table. If you omit both this and `builtIn`, the resource only
   * switches encoding on or off.
   */
  entries?: EncodeEntry[];
  /** Whether encoding is switched on for `ports`. Defaults to true. */
  enabled?: boolean;
  /** Ports where encoding is switched on, whatever `enabled` says and whichever map they follow. */
  enabledPorts?: Ports[];
  /** Ports where encoding is switched off, whatever `enabled` says and whichever map they follow. */
  disabledPorts?: Ports[];
}

export interface EncodeEntry {
  /** The internal priority that this entry is for. */
  priority: Priority;
  /** The drop precedence that this entry is for. Omit it to cover all four. */
  dropPrecedence?: DropPrecedence;
  /** The value to write. */
  value: CodePoint;
}

export const maps = {
  resources: {
    decodeMaps: {
      type: "DecodeMap",
      description: "Decode maps, by name.",
      sdk: {
        summary: "Turns the DSCP, PCP or EXP of arriving packets into a priority and a drop precedence.",
        example: [
          `new netiron.DecodeMap("voice-in", {`,
          `  device, field: "dscp", ports: ["1/1"], entries: [{ match: ["ef", 40], priority: 7, dropPrecedence: 0 }],`,
          `});`,
        ],
      },
    },
    encodePolicies: {
      type: "EncodePolicy",
      description: "Encode maps and switches, by name.",
      sdk: {
        summary: "Writes the DSCP, PCP or EXP of leaving packets, and switches that on or off for each port.",
        example: `new netiron.EncodePolicy("core-out", { device, field: "pcp", ports: ["1/2"], entries: [{ priority: 7, value: 6 }] });`,
      },
    },
  },

  forms: {
    map: form("T {decode-map | encode-map} NAME", BOTH, "documented", "pp.88-92, 101-102"),
    mapRemoval: form("no T {decode-map | encode-map} NAME", BOTH, "unverified", "recollection"),
    decodeEntry: form("T-value V... to priority P drop-precedence D", BOTH, "documented", "pp.79, 89-92"),
    decodeEntryRemoval: form("no T-value V... to priority P", BOTH, "inferred", "p.89"),
    encodeEntry: form(
      "[no] priority P [drop-precedence D] to T-value V",
      CHASSIS,
      "unverified",
      "pp.100-101 name the operands",
    ),
    mapBinding: form("[no] qos T {decode-policy | encode-policy} NAME", BOTH, "documented", "pp.94-96, 103-107"),
    encodeSwitch: form("qos T encode-policy {on | off}", BOTH, "documented", "pp.79, 110"),
  },

  lines: [
    header("top", "qos-mapping", "qos-mapping"),
    header("qos-mapping", "{field} decode-map {name}", "decode-map"),
    header("qos-mapping", "{field} encode-map {name}", "encode-map"),
    ...under("decode-map", "{field}-value | {values} to priority {priority} [drop-precedence {dp}]"),
    ...under("encode-map", "priority {priority} [drop-precedence {dp}] | to {field}-value {value}"),
    joined(
      "encode-map",
      "priority {priority} drop-precedence {dp} | {more} to {field}-value {value}",
      "priority {priority} drop-precedence {dp} to {field}-value {value}",
    ),
    ...under(["top", "port"], "qos {field} decode-policy | {map}", "qos {field} encode-policy | {map}"),
    ...under("port", "qos {field} encode-policy | {switch}"),
  ],

  limits: {
    mapName: limit("length of a decode or encode map's name", [1, 64], "unverified", "by analogy with p.4"),
  },

  figures: {
    dscpEncodingIsOn: figure<boolean>("DSCP encoding is on by default", false, "unverified", "recollection"),
    mapsSince: figure("First release with decode and encode maps", "3.8", "inferred", "p.77"),
  },
} as const satisfies Area;
