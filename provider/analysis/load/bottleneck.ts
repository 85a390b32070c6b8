import { withNotes } from "../cause.js";
import type { Allocation } from "../egress/allocate.js";
import type { EgressNode } from "../egress/model.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import type { Gate, Limit } from "./model.js";
import { ROUNDING } from "./stream.js";

type Allocations = ReadonlyMap<EgressNode, Allocation>;

/** The highest scheduler on the route that also serves other traffic. */
function contestIn(
  route: readonly EgressNode[],
  allocations: Allocations,
): { node: EgressNode; how: string } | undefined {
  for (const [depth, node] of route.entries()) {
    const siblings = route[depth - 1]?.children ?? [];
    const rivals = siblings.filter((other) => other !== node && (allocations.get(other)?.grantedBps ?? 0) > 0);
    if (rivals.some(({ rank }) => rank === node.rank)) return { node, how: "shared by weight" };
    if (rivals.some(({ rank }) => rank > node.rank)) return { node, how: "after strict priority" };
  }
  return undefined;
}

/** What holds a congested queue back: the nearest shaper above it that gets its whole rate, or else the line. */
export function bottleneckOf({ tree, route, name, curve }: Gate, allocations: Allocations): Limit {
  const depth = route.findLastIndex(
    (node) => node.shaper && (allocations.get(node)?.grantedBps ?? 0) >= node.shaper.rateBps * (1 - ROUNDING),
  );
  const { shaper, path } = route[depth] ?? {};
  const contest = contestIn(route.slice(Math.max(0, depth)), allocations);
  const shaped = depth > 0 ? path : tree.hqos;
  const ofPort = `${shaped === undefined ? "port shaper" : `shaper of ${shaped}`} on ${tree.port}`;
  const what = shaper ? (name ?? ofPort) : `${contest ? "scheduler" : "line rate"} of ${tree.port}`;
  const rate = roundedRate(shaper?.rateBps ?? tree.speedBps);
  const element = withNotes(what, tree.holders?.get(path ?? ""), rate, contest?.how, curve && "with WRED");
  return { element, ...(shaper ?? contest?.node ?? curve)?.cause };
}
