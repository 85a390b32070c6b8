import { nodesOf } from "../../../schema/values/collections.js";
import { collapsePorts } from "../../../schema/values/ports.js";
import type { EgressNode, EgressTree, Share } from "../egress/model.js";
import { sharesOf } from "../egress/shares.js";
import { mergeAlike, type OnPorts } from "./alike.js";

/** How a node is served among its siblings. */
export interface Turn {
  /** Its rank's place in the order of service, from 1. Missing if all siblings have one rank. */
  readonly order?: number;
  /** Whether all other ranks go before it. */
  readonly isLast: boolean;
  /** Set if it shares its rank with a sibling. */
  readonly weight?: number;
}

export interface RatedNode extends Omit<EgressNode, "children">, Share {
  readonly turn: Turn;
  /** In the order of service, and by name within a rank. */
  readonly children: readonly RatedNode[];
}

export type RatedTree = OnPorts<Pick<EgressTree, "speedBps" | "hqos" | "assumptions"> & { readonly root: RatedNode }>;

export function countRole(root: EgressNode, role: EgressNode["role"]): number {
  return nodesOf(root).filter((node) => node.role === role).length;
}

const names = new Intl.Collator("en", { numeric: true });
const highestPriority = ({ priorities = [] }: EgressNode): number => Math.max(0, ...priorities);

function inServiceOrder(a: EgressNode, b: EgressNode): number {
  const otherLast = Number(a.role === "other") - Number(b.role === "other");
  return b.rank - a.rank || otherLast || highestPriority(b) - highestPriority(a) || names.compare(a.path, b.path);
}

function turnOf({ rank, weight }: EgressNode, siblings: readonly EgressNode[]): Turn {
  const ranks = [...new Set(siblings.map((sibling) => sibling.rank))];
  return {
    order: ranks.length > 1 ? ranks.filter((other) => other >= rank).length : undefined,
    isLast: ranks.every((other) => other >= rank),
    weight: siblings.filter((sibling) => sibling.rank === rank).length > 1 ? weight : undefined,
  };
}

function rated(tree: EgressTree): RatedNode {
  const shares = sharesOf(tree);
  const rate = (node: EgressNode, siblings: readonly EgressNode[]): RatedNode => {
    const share = shares.get(node);
    if (!share) throw new Error(`${node.path} on ${tree.port} has no share.`);
    const children = node.children.toSorted(inServiceOrder).map((child) => rate(child, node.children));
    return { ...node, ...share, turn: turnOf(node, siblings), children };
  };
  return rate(tree.root, []);
}

/** The tree without its configuration lines, which differ from port to port, so that equal trees compare equal. */
function shapeOf({ speedBps, hqos, root }: EgressTree): unknown {
  const nodes = nodesOf(root).map(({ cause, shaper, children, ...node }) => [
    node,
    shaper?.rateBps,
    shaper?.burstBytes,
  ]);
  return [speedBps, hqos, nodes];
}

/** A sentence that holds for several ports is said once, for all of them. */
export function assumptionsOf(trees: readonly EgressTree[]): string[] {
  const sentences = trees.flatMap(({ port, assumptions }) =>
    assumptions.map((sentence) => [port, { around: sentence.split(new RegExp(`\\b${port}\\b`)) }] as const),
  );
  return mergeAlike(sentences).map(({ around, ports }) => around.join(collapsePorts(ports).join(", ")));
}

export function rateTrees(trees: readonly EgressTree[]): RatedTree[] {
  const entries = trees.map((tree) => [tree.port, tree] as const);
  return mergeAlike(entries, shapeOf).map((tree) => {
    const { ports, speedBps, hqos } = tree;
    const assumptions = assumptionsOf(trees.filter(({ port }) => ports.includes(port)));
    return { ports, speedBps, hqos, assumptions, root: rated(tree) };
  });
}
