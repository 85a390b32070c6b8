import { BITS_PER_BYTE } from "../../../schema/values/units.js";
import type { Meter } from "../trace/policers.js";
import { Sharing } from "./sharing.js";
import type { World } from "./world.js";

/** A token bucket that starts full. A packet may overdraw it, since the guide has bursts smaller than one packet. */
class Bucket {
  /** How far it is below full. */
  private spentBytes = 0;
  private filledAt = 0;

  constructor(
    private readonly rateBps: number,
    private readonly burstBytes: number,
    private readonly sharing: Sharing,
  ) {}

  spentAt(now: number): number {
    return Math.max(0, this.spentBytes - ((now - this.filledAt) * this.rateBps) / BITS_PER_BYTE);
  }

  take(bytes: number, now: number): boolean {
    this.spentBytes = this.spentAt(now);
    this.filledAt = now;
    const depthBytes = Math.max(this.burstBytes, this.rateBps > 0 ? this.sharing.largestPacketBytes : 0);
    if (this.spentBytes >= depthBytes + this.sharing.blurBytes(depthBytes)) return false;
    this.spentBytes += bytes;
    return true;
  }
}

export class Policer {
  readonly sharing: Sharing;
  private readonly committed: Bucket;
  private readonly excess: Bucket;
  private period = { offeredBytes: 0, spentBefore: [0, 0] };

  constructor(
    { cirBps, cbsBytes, eirBps, ebsBytes }: Meter,
    private readonly world: World,
  ) {
    this.sharing = new Sharing(world);
    this.committed = new Bucket(cirBps, cbsBytes, this.sharing);
    this.excess = new Bucket(eirBps, ebsBytes, this.sharing);
  }

  meter(bytes: number): "conforming" | "excess" | "dropped" {
    this.period.offeredBytes += bytes;
    if (this.committed.take(bytes, this.world.now)) return "conforming";
    return this.excess.take(bytes, this.world.now) ? "excess" : "dropped";
  }

  /** Starts the next period. Returns what part of the last one's traffic was paid from saved credit. */
  endPeriod(): number {
    const { offeredBytes, spentBefore } = this.period;
    const spent = [this.committed, this.excess].map((bucket) => bucket.spentAt(this.world.now));
    this.period = { offeredBytes: 0, spentBefore: spent };
    const drawnBytes = Math.max(...spent.map((bytes, index) => bytes - (spentBefore[index] ?? 0)));
    return offeredBytes > 0 ? drawnBytes / offeredBytes : 0;
  }
}
