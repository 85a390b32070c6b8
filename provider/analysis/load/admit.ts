import { dropProbability } from "../trace/wred.js";
import type { Gate } from "./model.js";
import { ROUNDING, type Stream } from "./stream.js";

export interface Waiting {
  readonly stream: Stream;
  readonly gate: Gate;
}

const sum = (rates: readonly number[]): number => rates.reduce((total, bps) => total + bps, 0);

/**
 * What each stream of one queue gets of its rate. A congested queue grows until WRED drops the surplus, or else until
 * it is full. Without WRED, the streams share in proportion to what they bring.
 */
export function admit(waiting: readonly Waiting[], grantedBps: number): number[] {
  const offered = waiting.map(({ stream }) => stream.bps);
  const offeredBps = sum(offered);
  if (offeredBps <= grantedBps * (1 + ROUNDING)) return offered;
  if (!waiting.some(({ gate }) => gate.curve)) return offered.map((bps) => (bps * grantedBps) / offeredBps);

  const admittedAt = (depthBytes: number): number[] =>
    waiting.map(({ stream: { bps, account }, gate: { curve } }) =>
      curve ? bps * (1 - dropProbability(curve, depthBytes, account.offer.packetBytes)) : bps,
    );
  let shallow = { bytes: 0, rates: offered };
  let deep = { bytes: waiting[0]?.gate.limitBytes ?? 0, rates: offered.map(() => 0) };
  while (deep.bytes - shallow.bytes > 1) {
    const bytes = (shallow.bytes + deep.bytes) / 2;
    const rates = admittedAt(bytes);
    if (sum(rates) > grantedBps) shallow = { bytes, rates };
    else deep = { bytes, rates };
  }
  // Drops jump at a curve's maximum and at a full queue. The depth then alternates across the jump, so mix both sides.
  const timeShallow = (grantedBps - sum(deep.rates)) / (sum(shallow.rates) - sum(deep.rates));
  return deep.rates.map((bps, index) => bps + timeShallow * ((shallow.rates[index] ?? 0) - bps));
}
