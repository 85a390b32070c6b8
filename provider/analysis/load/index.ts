import { groupBy } from "../../../schema/values/collections.js";
import { portGroupOf } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import type { Port } from "../../../schema/values/ports.js";
import type { Assumptions, Offer } from "../packet.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import { Datapath } from "./datapath.js";
import type { FlowResult } from "./model.js";
import { police } from "./police.js";
import { schedule } from "./schedule.js";
import { type Account, type Stream, totalOf } from "./stream.js";

export type { FlowResult } from "./model.js";

function resultOf({ account, marks }: Stream, delivered: readonly Stream[]): FlowResult {
  const { name, rateBps: offeredBps } = account.offer;
  const limitedBy = account.loss?.limitOf();
  const deliveredBps = limitedBy ? totalOf(delivered) : offeredBps;
  return {
    name,
    offeredBps,
    deliveredBps,
    loss: limitedBy ? 1 - deliveredBps / offeredBps : 0,
    priority: marks.priority,
    dropPrecedence: marks.dropPrecedence,
    limitedBy,
    policers: [...account.policers.values()],
    queues: account.queues,
  };
}

/** Infinite where the port or its speed is not known. */
export function ingressSpeed({ hardware }: RouterState, port: Port | undefined): number {
  if (port === undefined) return Infinity;
  const members = hardware.lags.find(({ primary }) => primary === port)?.ports.length ?? 1;
  return (portGroupOf(hardware, port)?.speedBps ?? Infinity) * members;
}

export function overfullIngress(router: RouterState, offers: readonly Offer[]): string[] {
  return [...groupBy(offers, ({ packet }) => packet.in)].flatMap(([port, arriving]) => {
    const speedBps = ingressSpeed(router, port);
    const offeredBps = arriving.reduce((sum, { rateBps }) => sum + rateBps, 0);
    if (offeredBps <= speedBps) return [];
    return `All ${roundedRate(offeredBps)} are taken to arrive on ${port}, although it carries ${roundedRate(speedBps)}.`;
  });
}

/** The rates that steady flows settle at, in the order offered. For bursts and delay, see the model in ../packets. */
export function simulate(
  router: RouterState,
  offers: readonly Offer[],
  assumptions?: Assumptions,
): { flows: FlowResult[]; assumptions: string[] } {
  const path = new Datapath(router, assumptions);
  const offered = offers.map((offer): Stream => {
    const account: Account = { offer, policers: new Map(), queues: [] };
    return { account, marks: path.marksOf(offer), bps: offer.rateBps };
  });
  const admitted = police("input policers", offered, ({ account, marks }) =>
    path.policing(account.offer, "input", marks),
  );
  const forwarded = schedule("ingress shapers", admitted, ({ account, marks }) =>
    path.ingressGate(account.offer, marks),
  );
  const scheduled = schedule("egress queues", forwarded, ({ account, marks }) => path.egressGate(account.offer, marks));
  const sent = police("output policers", scheduled, ({ account, marks }) =>
    path.policing(account.offer, "output", marks),
  );

  const byFlow = groupBy(sent, ({ account }) => account);
  const flows = offered.map((stream) => resultOf(stream, byFlow.get(stream.account) ?? []));
  return { flows, assumptions: [...path.assumed, ...overfullIngress(router, offers)] };
}
