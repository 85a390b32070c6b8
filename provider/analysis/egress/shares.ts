import { allocate } from "./allocate.js";
import type { EgressNode, EgressTree, Share } from "./model.js";

/** The guaranteed and peak rate of every node, parents first. */
export function sharesOf(tree: EgressTree): Map<EgressNode, Share> {
  const saturated = allocate(tree, () => Infinity);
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
