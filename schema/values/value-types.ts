// The interfaces in this folder are the one definition of every field: `npm run generate` derives the JSON Schema and
// the reference page from them. `@limit` names an entry of limits.ts, and `@syntax` one of the generator's patterns.
import type { WarningCode } from "../diagnostics/codes/index.js";

export interface Described {
  /** A note for people. It never reaches a router. */
  description?: string;
}

export interface ResourceSpec extends Described {
  /** The codes of warnings that are not shown for this object. An error cannot be silenced. */
  silence?: WarningCode[];
}

/**
 * A rate with its unit, such as `100Mbps`, `1.5Gbps` or `512 kbit/s`.
 * @syntax rate
 * @examples ["10Mbps", "20Mbps"]
 */
export type Rate = string;

/**
 * A size with its unit, such as `128KB`, `1500B` or `8Mbit`. A KB is 1,024 bytes; bits are decimal.
 * @syntax size
 * @examples ["64KB", "128KB"]
 */
export type Size = string;

/**
 * A size such as `128KB`, `1500B` or `8Mbit`, or a time such as `50ms`, which stands for what the rate sends in that
 * time. A KB is 1,024 bytes; bits are decimal.
 * @syntax burst
 * @examples ["64KB", "128KB"]
 */
export type Burst = string;

/**
 * A port, a range within one slot, or a LAG, which stands for its primary port: `1/1`, `1/1-1/4`, `lag uplink`.
 * @syntax ports
 * @examples ["1/1", "1/2"]
 */
export type Ports = string;

/**
 * A name on the router: letters, digits and `_ . : + / @ -`, starting with a letter, a digit or `_`.
 * @syntax name
 * @examples ["gold", "silver"]
 */
export type Name = string;

/**
 * A number, or for DSCP also a name such as `ef`, `af41` or `cs3`.
 * @examples [0, 1]
 */
export type CodePoint = number | string;

/** @limit priority */
export type Priority = number;

/** @limit dropPrecedence */
export type DropPrecedence = number;

/** @limit vlan */
export type Vlan = number;

/**
 * A VLAN or a range of them, such as `100` or `100-110`.
 * @syntax vlans
 * @examples [1, 2]
 */
export type Vlans = number | string;

/**
 * The number or the name of an ACL.
 * @syntax name
 * @examples [1, 2]
 */
export type Acl = number | string;
