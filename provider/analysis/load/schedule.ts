import { groupBy } from "../../../schema/values/collections.js";
import { allocate } from "../egress/allocate.js";
import type { EgressNode } from "../egress/model.js";
import { admit, type Waiting } from "./admit.js";
import { bottleneckOf } from "./bottleneck.js";
import type { Gate, Limit } from "./model.js";
import { recordLoss, type Stage, type Stream, totalOf } from "./stream.js";

function leave({ stream, gate }: Waiting, deliveredBps: number): Stream {
  const { account, marks, bps: offeredBps } = stream;
  const { priority, dropPrecedence } = marks;
  if (gate.name === undefined)
    account.queues.push({
      port: gate.tree.port,
      path: gate.queue.path,
      priority,
      dropPrecedence,
      offeredBps,
      deliveredBps,
    });
  return { account, marks, bps: deliveredBps };
}

/** What comes out of the queues that the streams enter. One without a gate passes as it is. */
export function schedule(
  stage: Stage,
  streams: readonly Stream[],
  gateOf: (stream: Stream) => Gate | undefined,
): Stream[] {
  const gated = streams.map((stream) => ({ stream, gate: gateOf(stream) }));
  const waiting = gated.filter((each): each is Waiting => each.gate !== undefined);
  const served = [...groupBy(waiting, ({ gate }) => gate.tree)].flatMap(([tree, onTree]) => {
    const byQueue = groupBy(onTree, ({ gate }) => gate.queue);
    const busy = new Set<EgressNode>();
    for (const { gate } of onTree) for (const node of gate.route) busy.add(node);
    const allocations = allocate(tree, {
      passes: (node) => busy.has(node),
      bpsAt: (queue) => totalOf((byQueue.get(queue) ?? []).map(({ stream }) => stream)),
    });
    return [...byQueue].flatMap(([queue, inQueue]) => {
      const rates = admit(inQueue, allocations.get(queue)?.grantedBps ?? 0);
      return inQueue.map((each, index) => {
        const bps = rates[index] ?? 0;
        const limitOf = (): Limit => bottleneckOf(each.gate, allocations);
        recordLoss(each.stream.account, { stage, bps: each.stream.bps - bps, limitOf });
        return leave(each, bps);
      });
    });
  });
  return [...gated.filter(({ gate }) => !gate).map(({ stream }) => stream), ...served];
}
