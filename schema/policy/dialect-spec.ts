export const DIALECT_VERSION = 1;

/** The kinds of block that a line of QoS can stand in. */
export type BlockKind =
  | "top"
  | "port"
  | "ve"
  | "vlan"
  | "vpls"
  | "vrf"
  | "qos-mapping"
  | "decode-map"
  | "encode-map"
  | "policy-map"
  | "rl-vlan-group"
  | "qos-policy"
  | "statistics"
  | "cpu-port"
  | "hqos-policy";

/** One of our lines, and how the router spells it. */
export interface SpellingSpec {
  /**
   * Our line, with its operands in braces.
   * @examples ["qos shaper priority {priority} {rate}"]
   */
  ours: string;
  /** Limits the entry to one kind of block, for a line that several have. */
  under?: BlockKind;
  /**
   * How the running configuration shows it: one line, or several. Defaults to `ours`.
   * @examples ["qos shaper priority {priority} rate {rate/1000}"]
   */
  prints?: string;
  /** What is typed for it: one line, or a header and its indented lines. Defaults to `ours`. */
  takes?: string;
}

/** The file that a device's `dialect` and `--dialect` name. */
export interface DialectFile {
  /** The version of this format. */
  version: 1;
  /** With `loose`, a line of QoS is placed by its words, since the router's indentation does not show its block. */
  indentation?: "loose";
  /** The lines that the router spells in another way. */
  spellings: SpellingSpec[];
}
