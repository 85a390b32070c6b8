import { held } from "../../../schema/values/collections.js";
import type { Meter } from "../trace/policers.js";
import type { Policing } from "./datapath.js";
import { DENIED, haveSameMarks, type Limit, remarked } from "./model.js";
import { recordLoss, type Stage, type Stream, totalOf } from "./stream.js";

/** One stream, with the parts that its policers have split it into. */
interface Passage {
  readonly meters: readonly Meter[];
  parts: Stream[];
}

/** `flatMap` takes several times as long, and this runs for each expectation. */
function partsOf(passages: readonly Passage[]): Stream[] {
  const all: Stream[] = [];
  for (const { parts } of passages) all.push(...parts);
  return all;
}

/** One policer, with the streams that pass it and the policers that they pass just before it. */
interface Junction {
  readonly meter: Meter;
  readonly users: Passage[];
  readonly before: Set<Junction>;
}

/** Orders the policers so that each comes after all that any flow passes before it. */
function inOrder(passages: readonly Passage[]): Junction[] {
  const junctions = new Map<string, Junction>();
  for (const passage of passages) {
    let last: Junction | undefined;
    for (const meter of passage.meters) {
      const junction = held(junctions, meter.key, (): Junction => ({ meter, users: [], before: new Set() }));
      junction.users.push(passage);
      if (last) junction.before.add(last);
      last = junction;
    }
  }
  const pending = new Set(junctions.values());
  const place = (junction: Junction): Junction[] =>
    pending.delete(junction) ? [...[...junction.before].flatMap(place), junction] : [];
  return [...junctions.values()].flatMap(place);
}

function split(stage: Stage, stream: Stream, meter: Meter, shares: { conforming: number; excess: number }): Stream[] {
  const { account, marks, bps } = stream;
  const { key, name, cause, cirBps, eirBps } = meter;
  const [conformingBps, excessBps] = [bps * shares.conforming, bps * shares.excess];
  const droppedBps = Math.max(0, bps - conformingBps - excessBps);
  const before = account.policers.get(key);
  account.policers.set(key, {
    key,
    conformingBps: conformingBps + (before?.conformingBps ?? 0),
    excessBps: excessBps + (before?.excessBps ?? 0),
    droppedBps: droppedBps + (before?.droppedBps ?? 0),
  });
  const limitOf = (): Limit => ({ element: name, ...cause });
  recordLoss(account, { stage, bps: droppedBps, policedBps: cirBps + eirBps, limitOf });
  return [
    { account, marks, bps: conformingBps },
    { account, marks: remarked(marks, meter.excess), bps: excessBps },
  ];
}

/** Joins the part to the one with the same marks, if there is one. */
function merge(parts: Stream[], part: Stream): void {
  const { account, marks, bps } = part;
  if (bps <= 0) return;
  const at = parts.findIndex((other) => haveSameMarks(other.marks, marks));
  const alike = parts[at];
  if (alike) parts[at] = { account, marks, bps: alike.bps + bps };
  else parts.push(part);
}

/** Streams share each bucket in proportion to what they bring to it. */
export function police(stage: Stage, streams: readonly Stream[], policingOf: (stream: Stream) => Policing): Stream[] {
  const passages = streams.map((stream): Passage => {
    const { meters, drop } = policingOf(stream);
    if (!drop) return { meters, parts: [stream] };
    recordLoss(stream.account, { stage, bps: stream.bps, limitOf: () => ({ element: DENIED, ...drop }) });
    return { meters: [], parts: [] };
  });
  for (const { meter, users } of inOrder(passages)) {
    const totalBps = totalOf(partsOf(users));
    const conforming = totalBps > 0 ? Math.min(1, meter.cirBps / totalBps) : 1;
    const excess = totalBps > 0 ? Math.min(1 - conforming, meter.eirBps / totalBps) : 0;
    for (const user of users) {
      const passed: Stream[] = [];
      for (const part of user.parts)
        for (const piece of split(stage, part, meter, { conforming, excess })) merge(passed, piece);
      user.parts = passed;
    }
  }
  return partsOf(passages);
}
