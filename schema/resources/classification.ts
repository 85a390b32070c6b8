import type { HeaderField } from "./maps.js";
import type { CodePoint, DropPrecedence, Ports, Priority, ResourceSpec, Vlans } from "../values/value-types.js";

/** How ports give arriving packets a priority and a drop precedence. What is left out is not managed. */
export interface PortClassificationSpec extends ResourceSpec {
  /**
   * The ports.
   * @minItems 1
   */
  ports: Ports[];
  /** The port's priority. An MLX or XMR merges it into every packet; a CES or CER gives it to untagged non-IPv4 frames. */
  priority?: Priority;
  /** Gives every packet the port's priority, whatever its header says. */
  forcePriority?: boolean;
  /** The port's drop precedence, which acts as its priority does. */
  dropPrecedence?: DropPrecedence;
  /** Gives every packet the port's drop precedence. */
  forceDropPrecedence?: boolean;
  /** The header fields that decide alone where a packet has them. DSCP ranks above EXP, and EXP above PCP. */
  force?: HeaderField[];
  /** Merges the DEI bit into the drop precedence, and writes it on the way out. */
  useDei?: boolean;
  /** On an untagged port of a super-aggregate VLAN, takes the PCP from the customer's tag. */
  decodeCvlanPcp?: boolean;
}

/** The priority of the packets of VLANs, which must exist on the router. */
export interface VlanPrioritySpec extends ResourceSpec {
  /**
   * The VLANs. Those inside a VPLS instance are not among them.
   * @minItems 1
   */
  vlans: Vlans[];
  /** The priority, which is merged into each packet's own. */
  priority?: Priority;
  /** Gives every packet the VLAN's priority. Not on a CES or CER. */
  force?: boolean;
}

export type TosTrust = "cos" | "dscp" | "ip-prec";
export type TosMark = "cos" | "dscp";

/** The older `qos-tos` way to re-mark packets. Both keys go on the interface where the packets arrive. */
export interface TosPolicySpec extends ResourceSpec {
  /** The ports. */
  ports?: Ports[];
  /** The numbers of virtual interfaces, which must exist on the router. */
  ves?: VeNumber[];
  /** The field that is believed. */
  trust?: TosTrust;
  /** The field that is rewritten on the way out. */
  mark?: TosMark;
}

/** @limit ve */
export type VeNumber = number;

/** The tables by which `qos-tos` turns the trusted field into a DSCP. */
export interface TosMapsSpec extends ResourceSpec {
  /** Eight DSCP values, for CoS 0 to 7. */
  cosDscp?: CodePoint[];
  /** Eight DSCP values, for IP precedence 0 to 7. */
  ipPrecDscp?: CodePoint[];
  /** The DSCP values that are rewritten. */
  dscpDscp?: DscpRewrite[];
}

export interface DscpRewrite {
  /**
   * The arriving values.
   * @minItems 1
   */
  match: CodePoint[];
  /** What they become. */
  value: CodePoint;
}

/** Keeps a passenger packet's DSCP where a CES or CER ends a VPLS or VLL. It halves a hardware table, and needs a reload. */
export interface ExtendedQosModeSpec extends ResourceSpec {
  /** Defaults to true. */
  enabled?: boolean;
}
