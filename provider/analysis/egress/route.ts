import { held } from "../../../schema/values/collections.js";
import { matchText } from "../../features/hqos/index.js";
import type { Packet } from "../packet.js";
import type { EgressNode, EgressTree } from "./model.js";

/** For each match, the nodes from the root down to the parent of its queues. */
type Branches = ReadonlyMap<string | undefined, readonly EgressNode[]>;

const indexes = new WeakMap<EgressTree, Branches>();

function branchesOf(tree: EgressTree): Branches {
  const branches = new Map<string | undefined, EgressNode[]>();
  const visit = (node: EgressNode, above: readonly EgressNode[]): void => {
    const route = [...above, node];
    const key = matchText(node.role === "other" ? "other" : node.match);
    if (key === undefined) for (const child of node.children) visit(child, route);
    else if (!branches.has(key)) branches.set(key, route);
  };
  visit(tree.root, []);
  return branches;
}

/** The nodes from the root to a packet's queue. The most exact match wins. Without one, the packet is other traffic. */
export function routeOf(tree: EgressTree, { vlan, innerVlan, isid }: Packet, priority: number): EgressNode[] {
  const branches = held(indexes, tree, () => branchesOf(tree));
  const ofIsid = isid === undefined ? undefined : branches.get(matchText({ vlan, isid }));
  const above = ofIsid ??
    branches.get(matchText({ vlan, innerVlan })) ??
    branches.get(matchText({ vlan })) ??
    branches.get(matchText("other")) ?? [tree.root];
  const queue = above.at(-1)?.children.find(({ priorities }) => priorities?.includes(priority));
  if (!queue) throw new Error(`Port ${tree.port} has no queue for priority ${priority}.`);
  return [...above, queue];
}
