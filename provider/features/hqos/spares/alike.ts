import type { QosConfig } from "../../../model/qos-config.js";
import { flowsOf, type NodePolicy, SERVICE_LEVEL } from "../model.js";
import { findPolicy, policyAt } from "../tree.js";
import type { SpareGroup } from "./layout.js";
import { parentOf, pathBelow, withAncestors } from "./model.js";

/** All that a service's policy does, without its names. */
function shapeOf(service: NodePolicy, qos: QosConfig): unknown {
  const flows = flowsOf(service).toSorted((left, right) => left.input - right.input);
  const queues = flows.map(({ input, weight, child }) => {
    const { rateKbps, burstKb } = findPolicy(qos, child) ?? {};
    return [input, weight, rateKbps, burstKb];
  });
  return [service.rateKbps, service.burstKb, service.scheduler?.type, queues];
}

/** Whether the groups only make room. One with a rate or a rank of its own may stand for a link or for a class. */
export function areAlike(groups: readonly SpareGroup[], root: string, qos: QosConfig): boolean {
  const describe = (path: string): string => {
    const node = policyAt(qos, root, path);
    const parent = parentOf(path) ? policyAt(qos, root, parentOf(path)) : findPolicy(qos, root);
    const { weight } = flowsOf(parent).find(({ name }) => path === pathBelow(parentOf(path), name)) ?? {};
    if (node?.scheduler?.level === SERVICE_LEVEL) return JSON.stringify([weight, shapeOf(node, qos)]);
    return node?.rateKbps === undefined && parent?.scheduler?.type === "weighted" ? String(weight) : path;
  };
  const ways = groups.map(({ spares: [first = ""] }) => withAncestors(first).map(describe).join());
  return new Set(ways).size === 1;
}
