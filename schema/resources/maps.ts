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
  /** Where the map differs from the default table. */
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
  /** Left out, each value keeps its own from the default table: 3 for `ef`, for example. */
  dropPrecedence?: DropPrecedence;
}

/** Writes a header field of leaving packets from their priority and drop precedence. */
export interface EncodePolicySpec extends MapSpec {
  /** Where the map differs from the default table. With neither this nor `builtIn`, only the switches are set. */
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
  /** Left out, the entry is for all four. */
  dropPrecedence?: DropPrecedence;
  /** The value to write. */
  value: CodePoint;
}
