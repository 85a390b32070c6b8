// The interfaces in this folder are the one definition of every field: `npm run generate` derives the JSON Schema and
// the reference page from them. `@limit` names an entry of limits.ts, and `@syntax` one of the generator's patterns.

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
 * A port or a range within one slot, such as `1/1` or `1/1-1/4`.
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
