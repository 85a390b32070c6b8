import type { Port } from "../../../schema/values/ports.js";
import type { HqosMatch, SchedulerType } from "../../../schema/resources/hqos.js";
import { clause } from "../../model/command.js";

export const ROOT_LEVEL = 0;
export const SERVICE_LEVEL = 3;
export const SERVICE_QUEUES = 4;
export const OTHER_QUEUES = 8;

export interface Shaper {
  readonly rateKbps?: number;
  readonly burstKb?: number;
}

export interface Flow {
  readonly name: string;
  readonly input: number;
  readonly weight?: number;
  /** The name of the policy that feeds it. */
  readonly child: string;
}

export interface Scheduler {
  readonly level: number;
  readonly type: SchedulerType;
  /** The eight-queue kind of level 3, for traffic that no service matches. */
  readonly isOther: boolean;
  readonly flows: readonly Flow[];
}

/** A scheduler policy, or without `scheduler` a queue policy. One keyword refers to both, so they share their names. */
export interface NodePolicy extends Shaper {
  readonly name: string;
  readonly scheduler?: Scheduler;
  /** Only as declared: the flows that may have any input, since the scheduler is weighted and none is written. */
  readonly freeInputs?: readonly string[];
  /** Only as declared. */
  readonly minSpares?: number;
}

export type Match = HqosMatch | "other";

/** One port's values for a node, in place of those of its policy. */
export interface NodeShaper extends Shaper {
  /** Only as declared: a burst such as `5ms`, which waits for the node's rate. */
  readonly burstTime?: string;
}

export interface NodeSettings extends NodeShaper {
  readonly match?: Match;
}

/** A tree on a port: its root, and the `hqos-map` lines. */
export interface TreeBinding {
  readonly port: Port;
  readonly root: string;
  /** By path: the names of the flows from the root, joined by dots. */
  readonly nodes: ReadonlyMap<string, NodeSettings>;
}

export const hqosPolicyKey = (name: string): string => `HQoS policy ${name}`;
export const treeBindingKey = (port: Port): string => `HQoS binding on ${port}`;

export const flowsOf = (policy: NodePolicy | undefined): readonly Flow[] => policy?.scheduler?.flows ?? [];

/** A queue counts as one level below a service. */
export const depthOf = ({ scheduler }: NodePolicy): number => scheduler?.level ?? SERVICE_LEVEL + 1;

export function matchText(match: Match | undefined): string | undefined {
  if (match === undefined || match === "other") return match;
  return `vlan ${String(match.vlan)}${clause("inner-vlan", match.innerVlan)}${clause("isid", match.isid)}`;
}

/** The names by which rules and readers point at one flow of a policy, and at one node of a binding. */
export const flowField = (name: string): string => `flow ${name}`;
export const nodeField = (path: string, part: "match" | "rate" | "burst"): string => `node ${path} ${part}`;
