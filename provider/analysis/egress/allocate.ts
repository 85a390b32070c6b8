import { groupBy } from "../../../schema/values/collections.js";
import type { EgressNode, EgressTree } from "./model.js";

export interface Allocation {
  /** The rate that the node's queues would send through it if it had no shaper. */
  readonly offeredBps: number;
  /** The rate that the node asks of its parent, after its shaper. */
  readonly demandBps: number;
  readonly grantedBps: number;
}

type Asking = { -readonly [Key in keyof Allocation]: number };
type Claim = readonly [node: EgressNode, asking: Asking];

/** Serves the smallest demand per weight first, so that the others share what it leaves. Returns the unused rate. */
function shareByWeight(claims: readonly Claim[], availableBps: number): number {
  const needOf = ([{ weight }, { demandBps }]: Claim): number => Math.min(demandBps, availableBps) / weight;
  let weights = claims.reduce((sum, [{ weight }]) => sum + weight, 0);
  let leftBps = availableBps;
  for (const [{ weight }, asking] of claims.toSorted((left, right) => needOf(left) - needOf(right))) {
    asking.grantedBps = Math.min(asking.demandBps, leftBps * (weight / weights));
    leftBps -= asking.grantedBps;
    weights -= weight;
  }
  return leftBps;
}

export interface Load {
  /** Whether any traffic passes the node. The others ask for nothing, so they are left out of the result. */
  readonly passes: (node: EgressNode) => boolean;
  readonly bpsAt: (queue: EgressNode) => number;
}

/** Demands add up towards the root, through the shapers. Then each scheduler divides what it is granted. */
export function allocate(tree: EgressTree, { passes, bpsAt }: Load): Map<EgressNode, Allocation> {
  const allocations = new Map<EgressNode, Asking>();
  const ask = (node: EgressNode): { asking: Asking; grant: () => void } => {
    const asking = { offeredBps: 0, demandBps: 0, grantedBps: 0 };
    allocations.set(node, asking);
    const below = node.children.filter(passes).map((child) => ({ child, ...ask(child) }));
    asking.offeredBps =
      node.role === "queue" ? bpsAt(node) : below.reduce((sum, each) => sum + each.asking.demandBps, 0);
    asking.demandBps = Math.min(asking.offeredBps, node.shaper?.rateBps ?? Infinity);
    const grant = (): void => {
      const ranks = [...groupBy(below, ({ child }) => child.rank)].sort(([left], [right]) => right - left);
      let leftBps = asking.grantedBps;
      for (const [, peers] of ranks)
        leftBps = shareByWeight(
          peers.map((peer) => [peer.child, peer.asking]),
          leftBps,
        );
      for (const each of below) each.grant();
    };
    return { asking, grant };
  };
  const { asking, grant } = ask(tree.root);
  asking.grantedBps = Math.min(asking.demandBps, tree.speedBps);
  grant();
  return allocations;
}
