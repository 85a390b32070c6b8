import { addToGroup, groupBy, nodesOf } from "../../../schema/values/collections.js";
import { type Policer, policerKind, vlanGroupKey, vlanGroupKind } from "../../features/policing/index.js";
import type { RouterState } from "../../model/router.js";
import { type EgressNode, type EgressTree, isIdle, type Share } from "../egress/model.js";
import { sharesOf } from "../egress/shares.js";
import { policedRates } from "../sold/policed-rates.js";

export interface OutputPolicer {
  readonly policer: Policer;
  /** Committed and excess together. */
  readonly rateBps: number;
}

export interface PolicedShare extends Share {
  /** The policer that all of its traffic passes, if that lowers one of its rates. */
  readonly limiter?: OutputPolicer;
}

export interface PolicedShares {
  readonly shares: ReadonlyMap<EgressNode, PolicedShare>;
  /** The policers that take only some of a queue's traffic, such as an ACL's, and so cannot count. */
  readonly partial: readonly OutputPolicer[];
}

const sum = (rates: readonly number[]): number => rates.reduce((total, bps) => total + bps, 0);

function outputPolicers(router: RouterState, { port }: EgressTree): OutputPolicer[] {
  return router.qos.all(policerKind).flatMap((policer) => {
    const rates = policer.port === port && policer.direction === "output" && policedRates(router, policer);
    return rates ? { policer, rateBps: rates.peak } : [];
  });
}

/** For each node, the policers that all of its traffic passes, the tightest first. */
function coversOf(
  { qos }: RouterState,
  root: EgressNode,
  all: readonly OutputPolicer[],
): Map<EgressNode, OutputPolicer[]> {
  const vlansOf = ({ vlan, vlanGroup }: Policer): readonly (number | "any")[] =>
    vlanGroup === undefined ? [vlan ?? "any"] : (qos.get(vlanGroupKind, vlanGroupKey(vlanGroup))?.vlans ?? []);
  const byVlan = groupBy(
    all.flatMap((each) => (each.policer.acl ? [] : vlansOf(each.policer).map((vlan) => ({ vlan, each })))),
    ({ vlan }) => vlan,
  );
  const covers = new Map<EgressNode, OutputPolicer[]>();
  const visit = (node: EgressNode, vlan: number | undefined): OutputPolicer[] => {
    const holdsQueue = ({ policer: { priority: queue } }: OutputPolicer): boolean =>
      queue === undefined || (node.priorities ?? []).every((priority) => queue === `q${priority >> 1}`);
    const below = node.children
      .filter((child) => !isIdle(child))
      .map((child) => visit(child, child.match?.vlan ?? vlan));
    const cover =
      node.role === "queue"
        ? [...(byVlan.get(vlan ?? NaN) ?? []), ...(byVlan.get("any") ?? [])].map(({ each }) => each).filter(holdsQueue)
        : (below[0] ?? []).filter((policer) => below.every((others) => others.includes(policer)));
    covers.set(
      node,
      cover.sort((a, b) => a.rateBps - b.rateBps),
    );
    return cover;
  };
  visit(root, undefined);
  return covers;
}

/** As in `simulate`, policers come after the schedulers, and the queues share one in proportion to what they send. */
function afterPolicers(sent: Map<EgressNode, number>, queuesOf: ReadonlyMap<OutputPolicer, EgressNode[]>): void {
  const narrowestFirst = [...queuesOf].sort(([, a], [, b]) => a.length - b.length);
  for (const [{ rateBps }, queues] of narrowestFirst) {
    const totalBps = sum(queues.map((queue) => sent.get(queue) ?? 0));
    if (totalBps > rateBps) for (const queue of queues) sent.set(queue, ((sent.get(queue) ?? 0) * rateBps) / totalBps);
  }
}

/** What leaves the port, of each node's guaranteed and peak rate. An idle node is left out. */
export function policedSharesOf(router: RouterState, tree: EgressTree): PolicedShares {
  const policers = outputPolicers(router, tree);
  const covers = coversOf(router, tree.root, policers);
  const scheduled = sharesOf(tree);
  const queues = nodesOf(tree.root).filter((node) => node.role === "queue" && covers.has(node));
  const queuesOf = new Map<OutputPolicer, EgressNode[]>();
  for (const queue of queues) for (const policer of covers.get(queue) ?? []) addToGroup(queuesOf, policer, queue);
  const sent = new Map(queues.map((queue) => [queue, scheduled.get(queue)?.guaranteedBps ?? 0]));
  afterPolicers(sent, queuesOf);

  const shares = new Map<EgressNode, PolicedShare>();
  const visit = (node: EgressNode): Share & { readonly tightest?: OutputPolicer } => {
    const [tightest] = covers.get(node) ?? [];
    const { guaranteedBps: grantedBps = 0, peakBps: ceilingBps = 0 } = scheduled.get(node) ?? {};
    const below = node.children.filter((child) => !isIdle(child)).map(visit);
    const passable = [...groupBy(below, (child) => child.tightest ?? null)].map(([shared, children]) =>
      Math.min(shared?.rateBps ?? Infinity, sum(children.map(({ peakBps }) => peakBps))),
    );
    const guaranteedBps = sent.get(node) ?? sum(below.map((child) => child.guaranteedBps));
    const peakBps = Math.min(ceilingBps, tightest?.rateBps ?? Infinity, sent.has(node) ? Infinity : sum(passable));
    const isLowered = (tightest?.rateBps ?? Infinity) < ceilingBps || guaranteedBps < grantedBps - 1;
    shares.set(node, { guaranteedBps, peakBps, limiter: isLowered ? tightest : undefined });
    return { guaranteedBps, peakBps, tightest };
  };
  visit(tree.root);
  return { shares, partial: policers.filter((policer) => !queuesOf.has(policer)) };
}
