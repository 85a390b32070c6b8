import { allocate } from "./allocate.js";
import { type EgressNode, type EgressTree, isIdle, type Share } from "./model.js";

/** The guaranteed and peak rate of every node, parents first. An idle node gets nothing, and takes nothing. */
export function sharesOf(tree: EgressTree): Map<EgressNode, Share> {
  const saturated = allocate(tree, { passes: (node) => !isIdle(node), bpsAt: () => Infinity });
  const shares = new Map<EgressNode, Share>();
  const visit = (node: EgressNode, ceilingBps: number): void => {
    const { demandBps = 0, grantedBps = 0 } = saturated.get(node) ?? {};
    const peakBps = Math.min(demandBps, ceilingBps);
    shares.set(node, { guaranteedBps: grantedBps, peakBps });
    for (const child of node.children) visit(child, peakBps);
  };
  visit(tree.root, tree.speedBps);
  return shares;
}
