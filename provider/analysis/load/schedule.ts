import { groupBy, held } from "../../../schema/values/collections.js";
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
  const passed = gated.filter(({ gate }) => !gate).map(({ stream }) => stream);
  for (const [tree, onTree] of groupBy(waiting, ({ gate }) => gate.tree)) {
    const byQueue = groupBy(onTree, ({ gate }) => gate.queue);
    const busy = new Set<EgressNode>();
    for (const { gate } of onTree) for (const node of gate.route) busy.add(node);
    const allocations = allocate(tree, {
      passes: (node) => busy.has(node),
      bpsAt: (queue) => totalOf((byQueue.get(queue) ?? []).map(({ stream }) => stream)),
    });
    for (const [queue, inQueue] of byQueue) {
      const rates = admit(inQueue, allocations.get(queue)?.grantedBps ?? 0);
      const limits = new Map<number, Limit>();
      for (const [index, each] of inQueue.entries()) {
        const bps = rates[index] ?? 0;
        // Within a queue, only the WRED curve differs, and that goes by the drop precedence.
        const limitOf = (): Limit =>
          held(limits, each.stream.marks.dropPrecedence, () => bottleneckOf(each.gate, allocations));
        recordLoss(each.stream.account, { stage, bps: each.stream.bps - bps, limitOf });
        passed.push(leave(each, bps));
      }
    }
  }
  return passed;
}
