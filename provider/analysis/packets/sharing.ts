import type { Offer } from "../packet.js";
import type { World } from "./world.js";

const BLUR_PACKETS = 32;

/**
 * The flows at one bucket or queue. At a sharp limit, a regular flow or one of small packets would take each gap as it
 * opens and lock the others out. So where flows meet, the limit is blurred over a few packets.
 */
export class Sharing {
  largestPacketBytes = 0;
  private readonly offers = new Set<Offer>();

  constructor(private readonly world: World) {}

  join(offer: Offer): void {
    this.offers.add(offer);
    this.largestPacketBytes = Math.max(this.largestPacketBytes, offer.packetBytes);
  }

  blurBytes(mostBytes: number): number {
    if (this.offers.size < 2) return 0;
    return this.world.random() * Math.min(mostBytes, BLUR_PACKETS * this.largestPacketBytes);
  }
}
