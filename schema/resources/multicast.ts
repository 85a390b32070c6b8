import type { Acl, Name, Ports, Priority, Rate, ResourceSpec, Size, Vlan } from "../values/value-types.js";

/**
 * Limits the multicast and broadcast traffic that arrives at ports. Each setting acts on every port of the same traffic
 * manager, and so has one owner there. What is left out is not managed.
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
  cbs?: Size;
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

/** With `vlan` or `vpls` it is for snooping there. Otherwise it is for multicast routing, in `vrf` or the default VRF. */
export interface MulticastBinding {
  /** The IPv4 ACL that picks the streams. */
  acl?: Acl;
  /** The IPv6 ACL that picks them, in place of `acl`. */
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
