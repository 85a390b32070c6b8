import { type ServiceName, serviceNameOf } from "../../../schema/resources/declaration.js";
import { nodesOf } from "../../../schema/values/collections.js";
import { collapsePorts } from "../../../schema/values/ports.js";
import type { RouterState } from "../../model/router.js";
import type { EgressNode, EgressTree, Share } from "../egress/model.js";
import type { ServiceDirectory } from "../sold/service-directory.js";
import { mergeAlike, type OnPorts } from "./alike.js";
import { type PolicedShare, policedSharesOf } from "./policed-shares.js";
import { identifyPolicer, type PolicerIdentity } from "./policers.js";
import { sparesOf } from "./spares.js";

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
  /** How many spares below it no service has taken. They are not among the nodes. */
  readonly freeSpares: number;
  /** The service of the policy that has this HQoS service. */
  readonly service?: ServiceName;
  /** The output policer that lowers its rates, and those of the nodes below it. */
  readonly policer?: PolicerIdentity & { readonly rateBps: number };
  /** In the order of service, and by name within a rank. */
  readonly children: readonly RatedNode[];
}

export interface RatedTree extends OnPorts<Pick<EgressTree, "speedBps" | "hqos" | "assumptions">> {
  readonly root: RatedNode;
  /** How many output policers take only some of a queue's traffic, and so are not in the rates. */
  readonly uncounted: number;
}

export function countRole(root: EgressNode, role: EgressNode["role"]): number {
  return nodesOf(root).filter((node) => node.role === role).length;
}

const names = new Intl.Collator("en", { numeric: true });
const highestPriority = ({ priorities = [] }: EgressNode): number => Math.max(0, ...priorities);

function inServiceOrder(a: EgressNode, b: EgressNode): number {
  const otherLast = Number(a.role === "other") - Number(b.role === "other");
  return b.rank - a.rank || otherLast || highestPriority(b) - highestPriority(a) || names.compare(a.path, b.path);
}

/** A free spare is no node, and yet a weighted sibling shares its rank with it. */
function turnOf({ rank, weight }: EgressNode, siblings: readonly EgressNode[], hasFreeSpares: boolean): Turn {
  const ranks = [...new Set(siblings.map((sibling) => sibling.rank))];
  const isShared = siblings.filter((sibling) => sibling.rank === rank).length > 1 || (hasFreeSpares && rank === 0);
  return {
    order: ranks.length > 1 ? ranks.filter((other) => other >= rank).length : undefined,
    isLast: ranks.every((other) => other >= rank),
    weight: isShared ? weight : undefined,
  };
}

const NOTHING: PolicedShare = { guaranteedBps: 0, peakBps: 0 };

function rated(tree: EgressTree, router: RouterState, services: ServiceDirectory): Omit<RatedTree, "ports"> {
  const { port, speedBps, hqos } = tree;
  const { shares, partial } = policedSharesOf(router, tree);
  const { free } = sparesOf(router.qos, tree);
  const freeBelow = ({ role, path }: EgressNode): number =>
    role !== "group" && role !== "port" ? 0 : free.filter((spare) => !path || spare.startsWith(`${path}.`)).length;
  const rate = (node: EgressNode, parent: EgressNode | undefined): RatedNode => {
    const { limiter, ...share } = shares.get(node) ?? NOTHING;
    const isInherited = parent && shares.get(parent)?.limiter === limiter;
    const service = node.match && services.at(port, node.match);
    return {
      ...{ ...node, ...share },
      turn: turnOf(node, parent?.children ?? [], parent !== undefined && freeBelow(parent) > freeBelow(node)),
      freeSpares: freeBelow(node),
      service: service && serviceNameOf(service),
      policer:
        limiter && !isInherited
          ? { ...identifyPolicer(limiter.policer, router.qos, services), rateBps: limiter.rateBps }
          : undefined,
      children: node.children.toSorted(inServiceOrder).map((child) => rate(child, node)),
    };
  };
  return { speedBps, hqos, assumptions: [], uncounted: partial.length, root: rate(tree.root, undefined) };
}

/** The tree without its configuration lines, which differ from port to port, so that equal trees compare equal. */
function shapeOf({ root, ...tree }: Omit<RatedTree, "ports">): unknown {
  const nodes = nodesOf(root).map(({ cause, shaper, children, ...node }) => [
    node,
    shaper?.rateBps,
    shaper?.burstBytes,
  ]);
  return [tree, nodes];
}

/** A sentence that holds for several ports is said once, for all of them. */
export function assumptionsOf(trees: readonly EgressTree[]): string[] {
  const sentences = trees.flatMap(({ port, assumptions }) =>
    assumptions.map((sentence) => [port, { around: sentence.split(new RegExp(`\\b${port}\\b`)) }] as const),
  );
  return mergeAlike(sentences).map(({ around, ports }) => around.join(collapsePorts(ports).join(", ")));
}

export function rateTrees(trees: readonly EgressTree[], router: RouterState, services: ServiceDirectory): RatedTree[] {
  const entries = trees.map((tree) => [tree.port, rated(tree, router, services)] as const);
  return mergeAlike(entries, shapeOf).map((tree) => ({
    ...tree,
    assumptions: assumptionsOf(trees.filter(({ port }) => tree.ports.includes(port))),
  }));
}
