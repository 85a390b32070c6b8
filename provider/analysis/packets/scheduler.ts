import { BITS_PER_BYTE } from "../../../schema/values/units.js";
import type { EgressNode } from "../egress/model.js";
import type { Parcel, Queue } from "./queue.js";

/** Runs one node of a tree: a token bucket over strict ranks, with start-time fair queueing within a rank. */
export class Scheduler {
  /** The time at which it may next send. Infinite while no packet waits below it. */
  readyAt = Infinity;
  /** Only the children that some flow uses. */
  private readonly children: Scheduler[] = [];
  /** Shared by the siblings of one rank: the start tag of the packet that they sent last. */
  private readonly round: { start: number };
  private finishTag = 0;
  /** The time from which its shaper has credit. */
  private creditAt = -Infinity;
  // Copied from the node, since nodes differ in shape and these are read for each packet.
  private readonly rank: number;
  private readonly weight: number;
  private readonly shaping: { readonly secondsPerByte: number; readonly burstSeconds: number } | undefined;

  constructor(
    { rank, weight, shaper }: EgressNode,
    private readonly parent: Scheduler | undefined,
    readonly queue: Queue | undefined,
  ) {
    this.rank = rank;
    this.weight = weight;
    if (shaper?.rateBps) {
      const secondsPerByte = BITS_PER_BYTE / shaper.rateBps;
      this.shaping = { secondsPerByte, burstSeconds: shaper.burstBytes * secondsPerByte };
    } else if (shaper) this.creditAt = Infinity;
    this.round = parent?.children.find((sibling) => sibling.rank === rank)?.round ?? { start: 0 };
    parent?.children.push(this);
  }

  /** Call this after a packet has entered the node's queue. */
  wake(): void {
    const before = this.readyAt;
    this.refresh();
    if (this.readyAt !== before) this.parent?.wake();
  }

  send(now: number): Parcel | undefined {
    const parcel = this.queue ? this.queue.take() : this.next(now)?.send(now);
    if (!parcel) return undefined;
    const { shaping, weight } = this;
    this.round.start = Math.max(this.round.start, this.finishTag);
    this.finishTag = this.round.start + parcel.bytes / weight;
    if (shaping)
      this.creditAt = Math.max(this.creditAt, now - shaping.burstSeconds) + parcel.bytes * shaping.secondsPerByte;
    this.refresh();
    return parcel;
  }

  private next(now: number): Scheduler | undefined {
    let best: Scheduler | undefined;
    for (const child of this.children) if (child.readyAt <= now && (!best || child.precedes(best))) best = child;
    return best;
  }

  private precedes(other: Scheduler): boolean {
    return this.rank === other.rank ? this.finishTag < other.finishTag : this.rank > other.rank;
  }

  private refresh(): void {
    let waitingFrom = this.queue?.depthBytes ? 0 : Infinity;
    for (const child of this.children) waitingFrom = Math.min(waitingFrom, child.readyAt);
    this.readyAt = Math.max(waitingFrom, this.creditAt);
  }
}
