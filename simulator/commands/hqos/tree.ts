import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";

export const SHAPER_SETTING = "(shaper-rate <kbps:1000-10000000> | shaper-burst-size <kbytes:2-256>)";
export const SERVICE_LEVEL = 3;
/** Queue policies have no level on the router. Here they count as one level below the deepest scheduler. */
export const QUEUE_LEVEL = 4;

export interface Flow {
  readonly input: number;
  readonly weight: number | undefined;
  readonly child: string;
}

export class Policy {
  rateKbps: number | undefined;
  burstKb: number | undefined;
  type = "strict";
  /** A level-3 scheduler for unmapped traffic, with eight queues in place of four. */
  forOtherTraffic = false;
  readonly flows = new Map<string, Flow>();
  /** The number of ports whose bound tree contains this policy. */
  boundPorts = 0;

  constructor(
    readonly name: string,
    readonly level: number,
  ) {}

  /** The command that declares eight queues is not known, so a flow on an input above 3 also counts. */
  get hasEightQueues(): boolean {
    return this.forOtherTraffic || [...this.flows.values()].some(({ input }) => input > 3);
  }
}

/** All policies by name. Scheduler and queue policies share one namespace, since a flow names both with one keyword. */
export const policies = (): Map<string, Policy> => new Map();

export function requirePolicy(config: Configuration, name: string): Policy {
  return config.state(policies).get(name) ?? refuse(`HQoS policy ${name} does not exist`);
}

/** Checks the tree under a root, and returns every policy in it. */
export function resolveTree(config: Configuration, rootName: string): Set<Policy> {
  const root = requirePolicy(config, rootName);
  if (root.level !== 0) refuse(`HQoS policy ${rootName} is not a level-0 scheduler policy`);
  const reached = new Set([root]);
  for (const policy of reached) {
    for (const [name, flow] of policy.flows) {
      const child = requirePolicy(config, flow.child);
      const problem = findProblem(policy, flow, child);
      if (problem) refuse(`flow ${name} of HQoS policy ${policy.name} ${problem}`);
      reached.add(child);
    }
  }
  return reached;
}

function findProblem(parent: Policy, flow: Flow, child: Policy): string | undefined {
  const isService = parent.level === SERVICE_LEVEL;
  if (isService && child.level !== QUEUE_LEVEL) return "must name a queue policy";
  if (!isService && child.level === QUEUE_LEVEL) return "names a queue policy, which only level-3 may";
  if (child.level <= parent.level) return "must name a policy of a deeper level";
  if (flow.weight !== undefined && !isWeighted(parent, flow.input)) return "has a weight on a strict input";
  return undefined;
}

function isWeighted({ type, level, hasEightQueues }: Policy, input: number): boolean {
  if (type !== "mixed") return type === "weighted";
  // It is not known which inputs of a mixed scheduler are strict on levels 0 to 2, so any may have a weight.
  if (level !== SERVICE_LEVEL) return true;
  return input <= (hasEightQueues ? 4 : 2);
}

/** The policy at the end of a dotted chain of flow names. */
export function resolvePath(config: Configuration, rootName: string, path: string): Policy {
  return path.split(".").reduce(
    (policy, name) => {
      const flow = policy.flows.get(name) ?? refuse(`${path} is not a node of HQoS policy ${rootName}`);
      return requirePolicy(config, flow.child);
    },
    requirePolicy(config, rootName),
  );
}
