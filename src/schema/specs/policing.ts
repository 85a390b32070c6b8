import type { CodePoint, DropPrecedence, Name, Ports, Priority, Rate, Size, Vlan } from "./values.js";

export type Direction = "input" | "output";
export type PolicerQueue = "q0" | "q1" | "q2" | "q3";

/** Polices a port, or one priority queue, VLAN or IPv4 ACL on it. */
export interface RateLimitSpec {
  /** The port. A range gets one policer on each of its ports. */
  port: Ports;
  /** Whether arriving or leaving traffic is policed. */
  direction: Direction;
  /** Polices one queue only. `q0` is taken to hold priorities 0 and 1, up to `q3` with 6 and 7. */
  priority?: PolicerQueue;
  /** Polices one VLAN only. */
  vlan?: Vlan;
  /**
   * Polices what this IPv4 ACL permits. A port's ACL policers apply in the order of their declaration.
   * @limit ipv4Acl
   */
  acl?: number;
  /** The average rate. MLX and XMR round it down to a multiple of 8,144 bit/s. */
  rate?: Rate;
  /** The largest burst. Required with `rate`. */
  burst?: Size;
  /** The policy map to take the numbers from, in place of `rate` and `burst`. */
  policyMap?: Name;
}

/** Two token buckets, and the marks for traffic that overflows the first. Policers refer to it by name. */
export interface PolicyMapSpec {
  /** The map's name on the router. Defaults to the resource's name. */
  name?: Name;
  /** The committed rate. Without it the map is empty. */
  cir?: Rate;
  /** The committed burst. Required with `cir`. */
  cbs?: Size;
  /** The excess rate. */
  eir?: Rate;
  /** The excess burst. Required with `eir`. */
  ebs?: Size;
  /** What is written to traffic above `cir` and within `eir`. */
  excess?: ExcessActions;
}

export interface ExcessActions {
  /** With `dscp`, it must equal bits 2 and 1 of that value. */
  dropPrecedence?: DropPrecedence;
  /** The DSCP to write. */
  dscp?: CodePoint;
  /** The internal priority to give. */
  priority?: Priority;
  /**
   * The PCP to write. Documented for CES and CER only.
   * @limit pcp
   */
  pcp?: number;
  /**
   * The EXP to write. Documented for CES and CER only.
   * @limit exp
   */
  exp?: number;
}
