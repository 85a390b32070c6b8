import { dropProbability, type WredCurve } from "../trace/wred.js";
import { Sharing } from "./sharing.js";
import type { World } from "./world.js";

export interface Parcel {
  readonly bytes: number;
  readonly sentAt: number;
  /** Where it goes when it has left its queue. */
  onward?: (parcel: Parcel) => void;
  behind?: Parcel;
}

export interface Depths {
  readonly meanDepthBytes: number;
  readonly maxDepthBytes: number;
}

/** First in, first out, with WRED and tail drop at its entrance. */
export class Queue {
  readonly sharing: Sharing;
  depthBytes = 0;
  private averageBytes = 0;
  private first: Parcel | undefined;
  private last: Parcel | undefined;
  private changedAt = 0;
  private period = { start: 0, byteSeconds: 0, maxDepthBytes: 0 };

  constructor(
    private readonly limitBytes: number,
    private readonly world: World,
  ) {
    this.sharing = new Sharing(world);
  }

  admit(parcel: Parcel, curve: WredCurve | undefined): "queued" | "wred" | "tail" {
    if (curve) {
      this.averageBytes += (this.depthBytes - this.averageBytes) * curve.averagingWeight;
      if (this.world.random() < dropProbability(curve, this.averageBytes, parcel.bytes)) return "wred";
    }
    // Every packet needs room for the largest one, so that small packets have no advantage.
    const neededBytes = this.sharing.largestPacketBytes + this.sharing.blurBytes(this.limitBytes / 2);
    if (this.depthBytes + neededBytes > this.limitBytes) return "tail";
    parcel.behind = undefined;
    if (this.last) this.last.behind = parcel;
    else this.first = parcel;
    this.last = parcel;
    this.grow(parcel.bytes);
    return "queued";
  }

  take(): Parcel | undefined {
    const parcel = this.first;
    this.first = parcel?.behind;
    if (!this.first) this.last = undefined;
    this.grow(-(parcel?.bytes ?? 0));
    return parcel;
  }

  /** Starts the next period. */
  endPeriod(): Depths {
    this.grow(0);
    const { start, byteSeconds, maxDepthBytes } = this.period;
    this.period = { start: this.world.now, byteSeconds: 0, maxDepthBytes: this.depthBytes };
    return { meanDepthBytes: byteSeconds / (this.world.now - start), maxDepthBytes };
  }

  private grow(bytes: number): void {
    const { period, world } = this;
    period.byteSeconds += this.depthBytes * (world.now - this.changedAt);
    this.changedAt = world.now;
    this.depthBytes += bytes;
    period.maxDepthBytes = Math.max(period.maxDepthBytes, this.depthBytes);
  }
}
