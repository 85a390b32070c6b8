import { type Area, BOTH, CHASSIS, CHASSIS_ONLY, FIXED_ONLY, form, numbered, under } from "./area.js";
import type { HeaderField } from "./maps.js";
import type { CodePoint, DropPrecedence, Ports, Priority, ResourceSpec, Vlans } from "../values/value-types.js";

/**
 * Sets the priority and drop precedence of packets that arrive at ports. A `PortClassification` manages only the
 * settings that you write. Omit a key to leave its line alone.
 */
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
  /** The port's drop precedence. It is applied to packets in the same way as `priority`. */
  dropPrecedence?: DropPrecedence;
  /** Gives every packet the port's drop precedence. */
  forceDropPrecedence?: boolean;
  /**
   * Header fields to force. If a packet has a forced field, that field alone decides its priority. If it has several,
   * DSCP wins over EXP, and EXP over PCP.
   */
  force?: HeaderField[];
  /** Merges the DEI bit into the drop precedence, and writes it on the way out. */
  useDei?: boolean;
  /** On an untagged port of a super-aggregate VLAN, takes the PCP from the customer's tag. */
  decodeCvlanPcp?: boolean;
}

/** Sets the priority of the packets in VLANs. The VLANs must already exist on the router. */
export interface VlanPrioritySpec extends ResourceSpec {
  /**
   * The VLANs. This does not reach a VLAN inside a VPLS instance.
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

/**
 * Re-marks packets with the older `qos-tos` commands. Set both `trust` and `mark` on the interface where the packets
 * arrive.
 */
export interface TosPolicySpec extends ResourceSpec {
  /** The ports. */
  ports?: Ports[];
  /** The numbers of virtual interfaces, which must exist on the router. */
  ves?: VeNumber[];
  /** The header field to trust in arriving packets. */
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
  /** The DSCP that they are rewritten to. */
  value: CodePoint;
}

/** Keeps a passenger packet's DSCP where a CES or CER ends a VPLS or VLL. It halves a hardware table, and needs a reload. */
export interface ExtendedQosModeSpec extends ResourceSpec {
  /** Whether the mode is on. Defaults to true. */
  enabled?: boolean;
}

export const classification = {
  resources: {
    portClassifications: {
      type: "PortClassification",
      description: "Port priorities and forces, by a label of your choice.",
      sdk: {
        summary: "Sets and forces the priority and drop precedence of what arrives at ports.",
        example: `new netiron.PortClassification("untrusted", { device, ports: ["1/1"], priority: 1, forcePriority: true });`,
      },
    },
    vlanPriorities: {
      type: "VlanPriority",
      description: "VLAN priorities, by label.",
      sdk: {
        summary: "Sets and forces the priority of VLANs that exist on the router.",
        example: `new netiron.VlanPriority("voice", { device, vlans: [100], priority: 5 });`,
      },
    },
    tosPolicies: {
      type: "TosPolicy",
      description: "`qos-tos` trust and marks, by label.",
      sdk: {
        summary: "The older `qos-tos` trust and mark, on ports and virtual interfaces.",
        example: `new netiron.TosPolicy("voip", { device, ves: [100], trust: "ip-prec", mark: "dscp" });`,
      },
    },
    tosMaps: {
      type: "TosMaps",
      isSingle: true,
      description: "The `qos-tos` tables.",
      sdk: { example: `new netiron.TosMaps("tos", { device, dscpDscp: [{ match: ["cs7"], value: "cs6" }] });` },
    },
    extendedQosMode: {
      type: "ExtendedQosMode",
      isSingle: true,
      description: "The extended QoS mode of a CES or CER.",
      sdk: {
        summary:
          "Keeps a passenger packet's DSCP where a CES or CER ends a VPLS or VLL. It takes effect after a reload.",
        example: `new netiron.ExtendedQosMode("extended", { device });`,
      },
    },
  },

  forms: {
    portPriority: form("[no] priority {P | force} (on a port)", BOTH, "documented", "pp.44, 47, 97"),
    dropPrecedence: form("[no] drop-precedence {D | force}", BOTH, "documented", "pp.46, 76, 97"),
    fieldForce: form("[no] qos {dscp | pcp} force", BOTH, "documented", "pp.43, 74-76"),
    expForce: form("[no] qos exp force", CHASSIS, "inferred", "pp.75-76"),
    useDei: form("[no] qos use-dei", CHASSIS, "documented", "p.108; Switching Guide p.290"),
    decodeCvlanPcp: form("[no] qos decode-cvlan-pcp", CHASSIS, "documented", "p.112"),
    vlanPriority: form("[no] priority P (in a VLAN)", CHASSIS, "documented", "p.98"),
    vlanForce: form("[no] priority force (in a VLAN)", CHASSIS_ONLY, "documented", "pp.44, 98"),
    tosTrust: form("[no] qos-tos trust {cos | dscp | ip-prec}", CHASSIS, "captured", "a VE; p.78"),
    tosMark: form("[no] qos-tos mark {cos | dscp}", CHASSIS, "documented", "p.78"),
    tosTable: form("[no] qos-tos map {cos-dscp | ip-prec-dscp} D0 ... D7", CHASSIS, "unverified", "p.111 names one"),
    tosRewrite: form("[no] qos-tos map dscp-dscp OLD to NEW", CHASSIS, "unverified", "recollection"),
    extendedQosMode: form("[no] extended-qos-mode", FIXED_ONLY, "documented", "p.49"),
  },

  lines: [
    ...under(["port", "vlan"], "priority | {priority}", "priority force"),
    ...under("port", "drop-precedence | {dp}", "drop-precedence force"),
    ...under("port", "qos {field} force", "qos use-dei", "qos decode-cvlan-pcp"),
    ...under(["port", "ve"], "qos-tos trust | {trust}", "qos-tos mark | {mark}"),
    ...under(
      "top",
      `qos-tos map {table} | ${numbered("d", "0 1 2 3 4 5 6 7")}`,
      "qos-tos map dscp-dscp {values} | to {value}",
    ),
    ...under("top", "extended-qos-mode"),
  ],

  limits: {},

  figures: {},
} as const satisfies Area;
