import type { QosConfig } from "../../model/qos-config.js";
import { depthOf, type Flow, flowsOf, type NodePolicy, ROOT_LEVEL, SERVICE_LEVEL, SERVICE_QUEUES } from "./model.js";
import { hqosPolicyKind } from "./policy.js";
import { isSpareFlow, spareFlow } from "./spares/model.js";
import { findPolicy } from "./tree.js";

export interface Branch {
  readonly flow: Flow;
  readonly child: NodePolicy;
}

/** A child that is not deeper than its parent would lead in a circle, and is left out. */
export function branchesOf(policy: NodePolicy, qos: QosConfig): Branch[] {
  return flowsOf(policy).flatMap((flow) => {
    const child = findPolicy(qos, flow.child);
    return child && depthOf(child) > depthOf(policy) ? { flow, child } : [];
  });
}

export function hasEightQueues(policy: NodePolicy): boolean {
  const hasHighInput =
    depthOf(policy) === SERVICE_LEVEL && flowsOf(policy).some(({ input }) => input >= SERVICE_QUEUES);
  return hasHighInput || policy.scheduler?.isOther === true;
}

export const isSpare = (flow: string, child: NodePolicy): boolean =>
  isSpareFlow(flow) && depthOf(child) === SERVICE_LEVEL && !hasEightQueues(child);

/** A group's spares by number, if `spares` can say them all: none is missing, and they have one policy and one weight. */
export function alikeSpares(branches: readonly Branch[]): Branch[] {
  const spares = branches
    .filter(({ flow, child }) => isSpare(flow.name, child))
    .sort((left, right) => (left.flow.name < right.flow.name ? -1 : 1));
  const [first] = spares;
  const fits = ({ flow, child }: Branch, index: number): boolean =>
    flow.name === spareFlow(index + 1) && child === first?.child && flow.weight === first.flow.weight;
  return spares.every(fits) ? spares : [];
}

/**
 * The policies that an import writes once, apart from the trees: those that nothing uses, and the services and queues
 * that it would otherwise repeat. A shared group stays in its trees, since the matches below it differ.
 */
export function templatesIn(qos: QosConfig): Set<NodePolicy> {
  const places = new Map<NodePolicy, number>();
  const templates = new Set<NodePolicy>();
  for (const policy of qos.all(hqosPolicyKind).toSorted((left, right) => depthOf(left) - depthOf(right))) {
    const [depth, count] = [depthOf(policy), places.get(policy) ?? 0];
    if (count === 0 ? depth !== ROOT_LEVEL : count > 1 && depth >= SERVICE_LEVEL) templates.add(policy);
    const written = templates.has(policy) ? 1 : Math.max(count, 1);
    const branches = branchesOf(policy, qos);
    // The spares of a group are written once.
    const repeats = alikeSpares(branches).slice(1);
    for (const { child } of branches.filter((branch) => !repeats.includes(branch))) {
      places.set(child, (places.get(child) ?? 0) + written);
      // Only a root has a key for eight queues.
      if (depth !== ROOT_LEVEL && hasEightQueues(child)) templates.add(child);
    }
  }
  return templates;
}
