import { groupBy } from "../../../schema/values/collections.js";
import { allocate } from "../egress/allocate.js";
import { admit, type Waiting } from "./admit.js";
import { bottleneckOf } from "./bottleneck.js";
import type { Gate } from "./model.js";
import { recordLoss, type Stream, totalOf } from "./stream.js";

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
  return { ...stream, bps: deliveredBps };
}

/** What comes out of the queues that the streams enter. One without a gate passes as it is. */
export function schedule(streams: readonly Stream[], gateOf: (stream: Stream) => Gate | undefined): Stream[] {
  const gated = streams.map((stream) => ({ stream, gate: gateOf(stream) }));
  const waiting = gated.filter((each): each is Waiting => each.gate !== undefined);
  const served = [...groupBy(waiting, ({ gate }) => gate.tree)].flatMap(([tree, onTree]) => {
    const byQueue = groupBy(onTree, ({ gate }) => gate.queue);
    const allocations = allocate(tree, (queue) => totalOf((byQueue.get(queue) ?? []).map(({ stream }) => stream)));
    return [...byQueue].flatMap(([queue, inQueue]) => {
      const rates = admit(inQueue, allocations.get(queue)?.grantedBps ?? 0);
      return inQueue.map((each, index) => {
        const bps = rates[index] ?? 0;
        recordLoss(each.stream.account, each.stream.bps - bps, () => bottleneckOf(each.gate, allocations));
        return leave(each, bps);
      });
    });
  });
  return [...gated.filter(({ gate }) => !gate).map(({ stream }) => stream), ...served];
}
