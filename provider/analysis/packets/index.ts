import type { RouterState } from "../../model/router.js";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { Datapath } from "../load/datapath.js";
import type { Assumptions, Offer } from "../packet.js";
import { Network } from "./network.js";
import type { Depths } from "./queue.js";
import { type FlowRun, packetsPerBurst, packetsPerSecond, Source } from "./source.js";
import { World } from "./world.js";

export type { FlowRun } from "./source.js";

export const MOST_PACKETS = 5_000_000;
const FIRST_PERIOD_PACKETS = 20_000;
/** A run has settled once at most this fraction of a period's traffic comes from saved credit, or stays in a queue. */
const SETTLED = 0.005;
/** A flow must send this many bursts in a period, since its measured rate can be off by one burst. */
const FEWEST_BURSTS = 100;

export interface RunOptions {
  readonly seed: number;
  /** Measures this long from an idle router. Without it, the run goes on until its rates have settled. */
  readonly seconds?: number;
  readonly mostPackets?: number;
}

export interface QueueRun extends Depths {
  /** None for a shaper at ingress. */
  readonly port?: string;
  readonly path: string;
  readonly limitBytes: number;
}

interface Period {
  readonly flows: FlowRun[];
  readonly queues: QueueRun[];
  readonly isSettled: boolean;
}

export interface PacketRun extends Omit<Period, "isSettled"> {
  readonly warmUpSeconds: number;
  readonly measuredSeconds: number;
  /** The run reached the limit on packets before it had settled, or before the requested duration. */
  readonly isCutShort: boolean;
}

function hasSettled({ packets: { sent, delivered, policed, wred, tail } }: FlowRun, offer: Offer): boolean {
  const burst = packetsPerBurst(offer);
  const leftBehind = Math.abs(sent - delivered - policed - wred - tail);
  return offer.rateBps === 0 || (sent >= FEWEST_BURSTS * burst && leftBehind <= sent * SETTLED + burst);
}

function endPeriod(network: Network, sources: readonly Source[], seconds: number): Period {
  const runs = sources.map((source) => ({ offer: source.offer, run: source.endPeriod(seconds) }));
  const drawn = [...network.policers.values()].map((policer) => policer.endPeriod());
  const queues = [...network.queues.values()].map(({ gate: { name, tree, queue: node, limitBytes }, queue }) => ({
    port: name === undefined ? tree.port : undefined,
    path: name ?? node.path,
    limitBytes,
    ...queue.endPeriod(),
  }));
  const isSettled = drawn.every((part) => part <= SETTLED) && runs.every(({ run, offer }) => hasSettled(run, offer));
  return { flows: runs.map(({ run }) => run), queues, isSettled };
}

/** The longest run within `mostPackets`. It allows for each flow being a whole burst ahead of its rate. */
function longestSeconds(offers: readonly Offer[], perSecond: number, mostPackets: number): number {
  const atOnce = offers.reduce((sum, offer) => sum + packetsPerBurst(offer), 0);
  if (atOnce <= mostPackets / 2) return (mostPackets - atOnce) / perSecond;
  const message = `The bursts are ${atOnce} packets together, but a run takes bursts of at most ${mostPackets / 2}.`;
  throw new NetironError("OUT_OF_RANGE", message, "Make them smaller, or leave out --packets.");
}

/** A discrete-event simulation of each packet. The same seed gives the same run. */
export function runPackets(
  router: RouterState,
  offers: readonly Offer[],
  { seed, seconds, mostPackets = MOST_PACKETS }: RunOptions,
  assumptions?: Assumptions,
): PacketRun {
  const perSecond = offers.reduce((sum, offer) => sum + packetsPerSecond(offer), 0) || 1;
  const longest = longestSeconds(offers, perSecond, mostPackets);
  const world = new World(seed);
  const network = new Network(new Datapath(router, assumptions), world);
  const sources = offers.map((offer) => new Source(offer, world));
  for (const source of sources) source.start(network.entranceFor(source));

  // Each period is as long as all before it, and only the last one is reported.
  let end = Math.min(longest, seconds ?? FIRST_PERIOD_PACKETS / perSecond);
  for (;;) {
    const warmUpSeconds = world.now;
    const measuredSeconds = end - warmUpSeconds;
    world.runUntil(end);
    const { isSettled, ...period } = endPeriod(network, sources, measuredSeconds);
    const isDone = seconds === undefined ? isSettled && warmUpSeconds > 0 : end === seconds;
    if (isDone || end === longest) return { ...period, warmUpSeconds, measuredSeconds, isCutShort: !isDone };
    end = end * 3 > longest ? longest : end * 2;
  }
}
