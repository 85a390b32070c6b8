import { matchText } from "../../features/hqos/index.js";
import { hasFourQueues, tmQueuesKind } from "../../features/queueing/index.js";
import type { RouterState } from "../../model/router.js";
import { GLOBAL_SCOPE } from "../../model/scope.js";
import type { Port } from "../../../schema/values/ports.js";
import { formatBytes } from "../../../schema/values/units.js";
import { causeOf, withNotes } from "../cause.js";
import { type EgressNode, type EgressTree, isIdle } from "../egress/model.js";
import { egressTree, routeOf } from "../egress/tree.js";
import type { Assumptions, Packet } from "../packet.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import type { Classified, TraceStep } from "./step.js";
import { queueLimit, wredCurve } from "./wred.js";

export interface Queueing {
  readonly queue?: string;
  readonly steps: TraceStep[];
  readonly assumptions: readonly string[];
}

function describeService(node: EgressNode, parent: EgressNode): string {
  const children = parent.children.filter((child) => !isIdle(child));
  const peers = children.filter(({ rank }) => rank === node.rank);
  const ahead = children.filter(({ rank }) => rank > node.rank).length;
  const share = `weight ${node.weight} of ${peers.reduce((sum, { weight }) => sum + weight, 0)}`;
  if (peers.length > 1) return ahead > 0 ? `${share}, behind ${ahead} strict` : share;
  return ahead > 0 ? `strict, behind ${ahead} of ${children.length}` : "served first";
}

function nodeSteps(node: EgressNode, parent: EgressNode | undefined, { port, holders }: EgressTree): TraceStep[] {
  const { path, role, match, shaper, cause } = node;
  const takes = role === "other" ? " takes other traffic" : match ? ` takes ${String(matchText(match))}` : "";
  const stage = role === "queue" ? "queue" : "HQoS";
  const name = role === "service" ? withNotes(path, holders?.get(path)) : path;
  const steps = parent ? [{ stage, message: `${name}${takes}: ${describeService(node, parent)}`, ...cause }] : [];
  if (!shaper) return steps;
  return [
    ...steps,
    {
      stage: "shape",
      message: `${path || `Port ${port}`} is shaped to ${roundedRate(shaper.rateBps)}`,
      ...shaper.cause,
    },
  ];
}

function dropSteps(router: RouterState, queueType: number, dropPrecedence: number, port?: Port): TraceStep[] {
  const curve = wredCurve(router, queueType, dropPrecedence, port);
  const { bytes, cause } = queueLimit(router, queueType, port);
  const tailDrop = { stage: "tail drop", message: `Beyond ${formatBytes(bytes)}`, ...cause };
  if (!curve) return [{ stage: "WRED", message: `Off for queue type ${queueType}` }, tailDrop];
  const rise = `up to ${Math.round(curve.maxProbability * 100)}% at ${formatBytes(curve.maxBytes)}`;
  const message = `At drop precedence ${dropPrecedence}: no drops below ${formatBytes(curve.minBytes)}, ${rise}, all beyond`;
  return [{ stage: "WRED", message, ...curve.cause }, tailDrop];
}

function fourQueueSteps({ qos }: RouterState, priority: number): TraceStep[] {
  if (!hasFourQueues(qos)) return [];
  const cause = causeOf(qos, tmQueuesKind.key({ scope: GLOBAL_SCOPE, count: 4 }));
  return [
    { stage: "queue", message: `With four queues, priority ${priority} goes to queue ${priority >> 1}`, ...cause },
  ];
}

export function queueing(
  router: RouterState,
  packet: Packet,
  { priority, dropPrecedence }: Classified,
  assumptions?: Assumptions,
): Queueing {
  const { out } = packet;
  const queueType = hasFourQueues(router.qos) ? priority >> 1 : priority;
  if (out === undefined) {
    const step = { stage: "queue", message: `Queue ${queueType}, on a port without HQoS` };
    return {
      steps: [...fourQueueSteps(router, priority), step, ...dropSteps(router, queueType, dropPrecedence)],
      assumptions: [],
    };
  }
  const tree = egressTree(router, out, assumptions);
  const route = routeOf(tree, packet, priority);
  const steps = route.flatMap((node, depth) => nodeSteps(node, route[depth - 1], tree));
  const leaf = route.at(-1);
  const drops = dropSteps(router, leaf?.queueType ?? queueType, dropPrecedence, out);
  const folding = tree.hqos === undefined ? fourQueueSteps(router, priority) : [];
  return { queue: leaf?.path, steps: [...folding, ...steps, ...drops], assumptions: tree.assumptions };
}
