import { BITS_PER_BYTE } from "../../../schema/values/units.js";
import type { Parcel } from "./queue.js";
import type { Scheduler } from "./scheduler.js";
import type { World } from "./world.js";

/** Sends one packet at a time, whenever the root of its tree has one ready. */
export class Line {
  private sending: Parcel | undefined;
  private alarmAt = Infinity;

  constructor(
    private readonly root: Scheduler,
    private readonly speedBps: number,
    private readonly world: World,
  ) {}

  poll(): void {
    if (this.sending) return;
    const { root, world } = this;
    this.sending = root.readyAt <= world.now ? root.send(world.now) : undefined;
    if (this.sending) world.at(world.now + (this.sending.bytes * BITS_PER_BYTE) / this.speedBps, this.finish);
    else if (root.readyAt < this.alarmAt) world.at((this.alarmAt = root.readyAt), this.ring);
  }

  private readonly finish = (): void => {
    const sent = this.sending;
    this.sending = undefined;
    sent?.onward?.(sent);
    this.poll();
  };

  private readonly ring = (): void => {
    // An earlier alarm has replaced this one.
    if (this.alarmAt > this.world.now) return;
    this.alarmAt = Infinity;
    this.poll();
  };
}
