import type { Port } from "../../../schema/values/ports.js";
import type { HqosMatch } from "../../../schema/resources/hqos.js";
import type { Cause } from "../cause.js";

export interface EgressShaper {
  readonly rateBps: number;
  readonly burstBytes: number;
  readonly cause: Cause;
  /** The object that sets it, and the field for `Origin.locate`. */
  readonly source: { readonly key: string; readonly field?: string };
}

/** A scheduler or a queue. A plain port is a root over its queues, and an HQoS port is its tree. */
export interface EgressNode {
  /** Unique on its port, and stable across changes: `east.acme.q3`, `queue 5`. The root's is empty. */
  readonly path: string;
  readonly role: "port" | "group" | "service" | "other" | "queue";
  /** Higher ranks are served first. Siblings of one rank share by weight. */
  readonly rank: number;
  readonly weight: number;
  /** The line that schedules it within its parent. */
  readonly cause: Cause;
  readonly shaper?: EgressShaper;
  /** For a service: the traffic that it matches on this port, if any. */
  readonly match?: HqosMatch;
  /** For a queue: the internal priorities that it holds. */
  readonly priorities?: readonly number[];
  /** For a queue. Types 0 to 7 have their own WRED and size, and 8 to 11 belong to HQoS services (p.208). */
  readonly queueType?: number;
  readonly children: readonly EgressNode[];
}

/** Whether no traffic can reach the node: it is a service without a match, or a group of only those. */
export function isIdle({ role, match, children }: EgressNode): boolean {
  return role === "service" ? !match : role === "group" && children.every(isIdle);
}

export interface EgressTree {
  readonly port: Port;
  readonly speedBps: number;
  /** The name of the root policy, on an HQoS port. */
  readonly hqos?: string;
  readonly root: EgressNode;
  /** The service that holds a spare, as in `Service "C1101" of "Acme"`, by the paths of the spare and its queues. */
  readonly holders?: ReadonlyMap<string, string>;
  /** What had to be assumed, as sentences. */
  readonly assumptions: readonly string[];
}

/** What a node gets when its own queues are never empty. */
export interface Share {
  /** The rate when all other traffic takes as much as it can. */
  readonly guaranteedBps: number;
  /** The rate when the rest of the port is idle. */
  readonly peakBps: number;
}
