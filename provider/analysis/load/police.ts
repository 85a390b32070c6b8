import { groupBy } from "../../../schema/values/collections.js";
import type { Meter } from "../trace/policers.js";
import type { Policing } from "./datapath.js";
import { DENIED, marksKey, remarked } from "./model.js";
import { recordLoss, type Stream, totalOf } from "./stream.js";

/** One stream, with the parts that its policers have split it into. */
interface Passage {
  readonly meters: readonly Meter[];
  parts: Stream[];
}

/** Orders the policers so that each comes after all that any flow passes before it. */
function inOrder(passages: readonly Passage[]): { meter: Meter; users: Passage[] }[] {
  const visits = passages.flatMap((passage) =>
    passage.meters.map((meter, index) => ({ meter, passage, before: passage.meters[index - 1] })),
  );
  const pending = groupBy(visits, ({ meter }) => meter.key);
  const place = (meter: Meter | undefined): { meter: Meter; users: Passage[] }[] => {
    const own = meter && pending.get(meter.key);
    if (!own) return [];
    pending.delete(meter.key);
    return [...own.flatMap(({ before }) => place(before)), { meter, users: own.map(({ passage }) => passage) }];
  };
  return visits.flatMap(({ meter }) => place(meter));
}

function split(stream: Stream, meter: Meter, shares: { conforming: number; excess: number }): Stream[] {
  const { account, marks, bps } = stream;
  const { key, cause } = meter;
  const [conformingBps, excessBps] = [bps * shares.conforming, bps * shares.excess];
  const droppedBps = Math.max(0, bps - conformingBps - excessBps);
  const before = account.policers.get(key);
  account.policers.set(key, {
    key,
    conformingBps: conformingBps + (before?.conformingBps ?? 0),
    excessBps: excessBps + (before?.excessBps ?? 0),
    droppedBps: droppedBps + (before?.droppedBps ?? 0),
  });
  recordLoss(account, droppedBps, () => ({ element: key, ...cause }));
  return [
    { account, marks, bps: conformingBps },
    { account, marks: remarked(marks, meter.excess), bps: excessBps },
  ];
}

function merged(parts: readonly Stream[]): Stream[] {
  const byMarks = groupBy(parts, ({ marks, bps }) => (bps > 0 ? marksKey(marks) : undefined));
  return [...byMarks.values()].flatMap((alike) =>
    alike.slice(0, 1).map((first) => ({ ...first, bps: totalOf(alike) })),
  );
}

/** Streams share each bucket in proportion to what they bring to it. */
export function police(streams: readonly Stream[], policingOf: (stream: Stream) => Policing): Stream[] {
  const passages = streams.flatMap((stream): Passage[] => {
    const { meters, drop } = policingOf(stream);
    if (!drop) return [{ meters, parts: [stream] }];
    recordLoss(stream.account, stream.bps, () => ({ element: DENIED, ...drop }));
    return [];
  });
  for (const { meter, users } of inOrder(passages)) {
    const totalBps = totalOf(users.flatMap(({ parts }) => parts));
    const conforming = totalBps > 0 ? Math.min(1, meter.cirBps / totalBps) : 1;
    const excess = totalBps > 0 ? Math.min(1 - conforming, meter.eirBps / totalBps) : 0;
    for (const user of users)
      user.parts = merged(user.parts.flatMap((part) => split(part, meter, { conforming, excess })));
  }
  return passages.flatMap(({ parts }) => parts);
}
