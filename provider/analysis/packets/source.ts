import { BITS_PER_BYTE } from "../../../schema/values/units.js";
import type { Limit } from "../load/model.js";
import type { Offer } from "../packet.js";
import type { Parcel } from "./queue.js";
import type { World } from "./world.js";

export type DropKind = "policed" | "wred" | "tail";

export interface PacketCounts extends Record<DropKind, number> {
  sent: number;
  delivered: number;
}

export interface FlowRun {
  readonly deliveredBps: number;
  /** The part of its packets that were dropped. */
  readonly loss: number;
  readonly packets: Readonly<PacketCounts>;
  /** The time spent waiting and being sent. Missing if nothing was delivered. */
  readonly delay?: { readonly meanSeconds: number; readonly maxSeconds: number };
  /** Where most of its packets were dropped. */
  readonly droppedBy?: Limit;
}

export const packetsPerBurst = ({ burstBytes, packetBytes }: Offer): number => Math.floor(burstBytes / packetBytes);
export const packetsPerSecond = ({ rateBps, packetBytes }: Offer): number => rateBps / (packetBytes * BITS_PER_BYTE);

const noPackets = (): PacketCounts => ({ sent: 0, delivered: 0, policed: 0, wred: 0, tail: 0 });

/** Sends a flow's packets, and counts what becomes of them. */
export class Source {
  private packets = noPackets();
  private delay = { sum: 0, max: 0 };
  private readonly drops = new Map<Limit, number>();

  constructor(
    readonly offer: Offer,
    private readonly world: World,
  ) {}

  /**
   * Sends one burst per interval, at a random moment in it, so that the rate is exact and no two flows keep in step.
   */
  start(enter: (parcel: Parcel) => void): void {
    const { offer, world } = this;
    if (offer.rateBps === 0) return;
    const count = packetsPerBurst(offer);
    const period = count / packetsPerSecond(offer);
    let periods = 0;
    const burst = (): void => {
      this.packets.sent += count;
      for (let sent = 0; sent < count; sent++)
        enter({ bytes: offer.packetBytes, sentAt: world.now, onward: undefined, behind: undefined });
      world.at((++periods + world.random()) * period, burst);
    };
    world.at(world.random() * period, burst);
  }

  readonly deliver = ({ sentAt }: Parcel): void => {
    const seconds = this.world.now - sentAt;
    this.packets.delivered++;
    this.delay.sum += seconds;
    this.delay.max = Math.max(this.delay.max, seconds);
  };

  drop(kind: DropKind, limit: Limit): void {
    this.packets[kind]++;
    this.drops.set(limit, (this.drops.get(limit) ?? 0) + 1);
  }

  /** Starts the next period. */
  endPeriod(seconds: number): FlowRun {
    const { packets, delay, offer } = this;
    const [worst] = [...this.drops].sort(([, left], [, right]) => right - left);
    this.packets = noPackets();
    this.delay = { sum: 0, max: 0 };
    this.drops.clear();
    const dropped = packets.policed + packets.wred + packets.tail;
    return {
      // A period can take in one burst more than its share.
      deliveredBps: Math.min(offer.rateBps, (packets.delivered * offer.packetBytes * BITS_PER_BYTE) / seconds),
      loss: dropped > 0 ? Math.min(1, dropped / packets.sent) : 0,
      packets,
      delay: packets.delivered > 0 ? { meanSeconds: delay.sum / packets.delivered, maxSeconds: delay.max } : undefined,
      droppedBy: worst?.[0],
    };
  }
}
