import { type Area, BOTH, CHASSIS, FIXED_ONLY, form, limit, under } from "./area.js";
import type { Acl, Burst, Name, Ports, Priority, Rate, ResourceSpec, Vlan } from "../values/value-types.js";

/**
 * Limits the multicast and broadcast traffic that arrives at ports. A setting acts on all ports that share a traffic
 * manager, so only one resource may set it for those ports. A `MulticastShaper` manages only the settings that you
 * write. Omit a key to leave its line alone.
 */
export interface MulticastShaperSpec extends ResourceSpec {
  /**
   * The ports.
   * @minItems 1
   */
  ports: Ports[];
  /** The rate for priorities 6 and 7. */
  guaranteed?: Rate;
  /** The rate for priorities 0 to 5. */
  bestEffort?: Rate;
  /** Holds a class back at ingress while the egress is congested. */
  flowControl?: boolean;
}

/** How much of a port's egress buffer multicast traffic may take. */
export interface MulticastBufferSpec extends ResourceSpec {
  /**
   * The ports.
   * @minItems 1
   */
  ports: Ports[];
  /**
   * The percentage for priorities 6 and 7.
   * @limit multicastBuffer
   */
  guaranteed: number;
  /**
   * The percentage for priorities 0 to 5.
   * @limit multicastBuffer
   */
  bestEffort: number;
}

/** Gives each IPTV stream that an ACL picks a queue and a shaper of its own. */
export interface MulticastPolicyMapSpec extends ResourceSpec {
  /** The map's name on the router. Defaults to the resource's name. */
  name?: Name;
  /** The rate of each stream. */
  cir?: Rate;
  /** The burst of each stream. */
  cbs?: Burst;
  /** The priority of the streams. */
  priority?: Priority;
  /**
   * The multicast queue type.
   * @limit multicastQueueType
   */
  queueType?: number;
  /** The streams that the map is for. */
  bindings?: MulticastBinding[];
}

/**
 * Where a multicast policy map applies. With `vlan` or `vpls`, it applies to snooping in that VLAN or instance.
 * Otherwise it applies to multicast routing, in `vrf` or the default VRF.
 */
export interface MulticastBinding {
  /** The IPv4 ACL that picks the streams. */
  acl?: Acl;
  /** The IPv6 ACL that picks the streams, in place of `acl`. */
  ipv6Acl?: Name;
  /** The VLAN. */
  vlan?: Vlan;
  /** The name of the VPLS instance. */
  vpls?: Name;
  /**
   * The ID of the VPLS instance. Required with `vpls`.
   * @limit vplsId
   */
  vplsId?: number;
  /** The VRF. */
  vrf?: Name;
}

/** The `qos-multicast` commands of a CES or CER. Their operands are not known, so they are sent as written. */
export interface MulticastTuningSpec extends ResourceSpec {
  /** The operands of each command, by the word after `qos-multicast`, such as `mcast-unicast-desc-ratio`. */
  commands: Record<string, Operand[]>;
}

/**
 * A whole number or one word.
 * @syntax name
 * @examples [1, 2]
 */
export type Operand = number | string;

export const multicast = {
  resources: {
    multicastShapers: {
      type: "MulticastShaper",
      description: "Multicast shapers and flow control, by label.",
      sdk: {
        summary: "Limits arriving multicast and broadcast traffic, for the whole traffic manager of each port.",
        example: `new netiron.MulticastShaper("flood", { device, ports: ["1/1-1/4"], bestEffort: "100Mbps", flowControl: true });`,
      },
    },
    multicastBuffers: {
      type: "MulticastBuffer",
      description: "Multicast egress buffers, by label.",
      sdk: {
        example: `new netiron.MulticastBuffer("iptv", { device, ports: ["2/1"], guaranteed: 50, bestEffort: 30 });`,
      },
    },
    multicastPolicyMaps: {
      type: "MulticastPolicyMap",
      description: "IPTV policy maps, by name.",
      sdk: {
        example: `new netiron.MulticastPolicyMap("hd", { device, cir: "12Mbps", priority: 4, bindings: [{ vlan: 100, acl: 10 }] });`,
      },
    },
    multicastTuning: {
      type: "MulticastTuning",
      isSingle: true,
      description: "The `qos-multicast` commands of a CES or CER.",
      sdk: {
        summary: "The `qos-multicast` commands of a CES or CER, with their operands as written.",
        example: `new netiron.MulticastTuning("tuning", { device, commands: { "mcast-unicast-desc-ratio": [2] } });`,
      },
    },
  },

  forms: {
    flowControl: form("[no] qos multicast flow-control", BOTH, "documented", "pp.63, 132"),
    multicastShaper: form(
      "[no] qos multicast shaper {guaranteed | best-effort} rate KBPS",
      BOTH,
      "documented",
      "pp.64, 132",
    ),
    multicastBuffer: form(
      "[no] qos multicast egress-max-buffer port PERCENT PERCENT",
      CHASSIS,
      "unverified",
      "p.134 names an operand",
    ),
    multicastMap: form(
      "[no] policy-map multicast NAME [cir KBPS] [cbs BYTES] [priority P] [queue-type N]",
      BOTH,
      "unverified",
      "pp.66, 135 have the feature",
    ),
    snoopingBinding: form(
      "[no] {ip | ipv6} multicast policy-map NAME ACL (in a VLAN or VPLS)",
      BOTH,
      "documented",
      "pp.68, 137",
    ),
    routingBinding: form(
      "[no] {ip | ipv6} multicast-routing policy-map NAME ACL",
      BOTH,
      "unverified",
      "pp.67, 136 have the feature",
    ),
    multicastTuning: form("[no] qos-multicast KEYWORD OPERAND...", FIXED_ONLY, "unverified", "p.69 names one keyword"),
  },

  lines: [
    ...under(
      "port",
      "qos multicast flow-control",
      "qos multicast shaper {class} | rate {rate}",
      "qos multicast egress-max-buffer | port {guaranteed} {best-effort}",
    ),
    ...under("top", "policy-map multicast {name} | [cir {cir}] [cbs {cbs}] [priority {priority}] [queue-type {queue}]"),
    ...under(["vlan", "vpls"], "{ip} multicast policy-map {map} {acl}"),
    ...under(["top", "vrf"], "{ip} multicast-routing policy-map {map} {acl}"),
    ...under("top", "qos-multicast {keyword} | {first} {second}", "qos-multicast {keyword} | [{values}]"),
  ],

  limits: {
    multicastBuffer: limit("multicast buffer's percentage", [0, 100], "inferred", "p.134"),
    multicastQueueType: limit("multicast queue type", [0, 3], "inferred", "the four multicast queues of the TM MIB"),
  },

  figures: {},
} as const satisfies Area;
