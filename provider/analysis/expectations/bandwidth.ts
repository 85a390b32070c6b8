import { tmSettingKind } from "../../features/multicast/index.js";
import type { RouterState } from "../../model/router.js";
import type { Port } from "../../../schema/values/ports.js";
import { type Cause, causeOf } from "../cause.js";
import type { EgressNode, EgressTree, Share } from "../egress/model.js";
import { sharesOf } from "../egress/shares.js";
import { egressTree } from "../egress/tree.js";
import { ingressSpeed, overfullIngress, simulate } from "../load/index.js";
import { MulticastShapers } from "../load/multicast-shapers.js";
import { type Assumptions, type Offer, offerOf, type Packet } from "../packet.js";
import { classify } from "../trace/ingress.js";
import { type Meter, metersFor } from "../trace/policers.js";
import { Reach } from "./reach.js";

export type Outbound = Packet & { readonly out: Port };

interface Limit extends Cause {
  readonly bps: number;
  /** Completes "because". */
  readonly reason?: string;
}

export interface Bound extends Limit {
  readonly assumptions: readonly string[];
}

interface Egress {
  readonly tree: EgressTree;
  readonly shares: ReadonlyMap<EgressNode, Share>;
  readonly services: readonly EgressNode[];
}

const lowest = (limits: readonly Limit[]): Limit => limits.reduce((low, each) => (each.bps < low.bps ? each : low));

const sum = (rates: readonly number[]): number => rates.reduce((total, bps) => total + bps, 0);

const sharedWithOthers = (key: string, cause: Cause): Limit => ({
  ...cause,
  bps: 0,
  reason: `other traffic can use up the ${key}`,
});

/** Works out the least and the most that some traffic gets. Each port's tree is built once. */
export class Bandwidth {
  private readonly ports = new Map<string, Egress>();

  constructor(private readonly router: RouterState) {}

  /** The most that the traffic gets, which is on an idle router. */
  peak(packet: Outbound, assumptions: Assumptions): Bound {
    const { tree, services } = this.egressOf(packet, assumptions);
    const { samples } = new Reach(this.router, packet, tree, services);
    const probes = samples.map((sample) => offerOf(sample, tree.speedBps));
    const flooded = this.delivered(probes, [], assumptions);
    const arriving = {
      bps: ingressSpeed(this.router, packet.in),
      reason: `that is all that ${String(packet.in)} carries`,
    };
    const ofProbes = overfullIngress(this.router, probes);
    return {
      ...lowest([flooded, arriving]),
      assumptions: flooded.assumptions.filter((each) => !ofProbes.includes(each)),
    };
  }

  /** The rate that `own` gets when it competes with `others`. */
  delivered(own: readonly Offer[], others: readonly Offer[], assumptions: Assumptions): Bound {
    const result = simulate(this.router, [...own, ...others], assumptions);
    const flows = result.flows.slice(0, own.length);
    const limit = flows.findLast(({ limitedBy }) => limitedBy)?.limitedBy;
    const bps = sum(flows.map(({ deliveredBps }) => deliveredBps));
    return { ...limit, bps, reason: limit && `of the ${limit.element}`, assumptions: result.assumptions };
  }

  /** The rate that the traffic gets when all other traffic takes as much as it can. */
  guarantee(packet: Outbound, assumptions: Assumptions): Bound {
    const egress = this.egressOf(packet, assumptions);
    const reach = new Reach(this.router, packet, egress.tree, egress.services);
    const peak = this.peak(packet, assumptions);
    const low = lowest([peak, this.scheduled(packet, reach, egress), ...this.policed(reach), ...this.flooded(reach)]);
    return { ...low, assumptions: peak.assumptions };
  }

  private scheduled({ vlan }: Packet, { nodes, isAmongOthers }: Reach, { tree: { port }, shares }: Egress): Limit {
    if (isAmongOthers)
      return {
        bps: 0,
        reason: `VLAN ${String(vlan)} has no HQoS service on ${port}, and shares its queue with every other VLAN`,
      };
    const bps = sum([...nodes].map((node) => shares.get(node)?.guaranteedBps ?? 0));
    const [only] = nodes.size === 1 ? nodes : [];
    return {
      ...only?.cause,
      bps,
      reason: `that is the share of ${only?.path || "its queues"} while every queue of ${port} is full`,
    };
  }

  private policed(reach: Reach): Limit[] {
    const own = this.metersOf(reach.samples);
    const ofOthers = own.size > 0 ? this.metersOf(reach.neighbours()) : own;
    return [...own.values()].map(({ key, cirBps, eirBps, excess, cause }) => {
      if (ofOthers.has(key)) return sharedWithOthers(key, cause);
      // Excess traffic counts only if it stays in this queue. Re-marked to another, this queue's share does not protect
      // it.
      return { ...cause, bps: cirBps + (excess.priority === undefined ? eirBps : 0), reason: `of the ${key}` };
    });
  }

  /** The limits from a traffic manager's multicast shaper, which several ports and priorities share. */
  private flooded({ samples }: Reach): Limit[] {
    const { qos } = this.router;
    const shapers = new MulticastShapers(this.router, new Set());
    return samples
      .flatMap((sample) => shapers.gateFor(offerOf(sample, 0), classify(this.router, sample).priority)?.name ?? [])
      .filter((key) => qos.get(tmSettingKind, key))
      .map((key) => sharedWithOthers(key, causeOf(qos, key)));
  }

  private metersOf(packets: readonly Packet[]): Map<string, Meter> {
    const meters = packets.flatMap((packet) => {
      const classified = classify(this.router, packet);
      return (["input", "output"] as const).flatMap((way) => metersFor(this.router, packet, way, classified).meters);
    });
    return new Map(meters.map((meter) => [meter.key, meter]));
  }

  private egressOf({ out }: Outbound, assumptions: Assumptions): Egress {
    const key = JSON.stringify([out, assumptions]);
    const known = this.ports.get(key);
    if (known) return known;
    const tree = egressTree(this.router, out, assumptions);
    const shares = sharesOf(tree);
    const egress = { tree, shares, services: [...shares.keys()].filter(({ match }) => match) };
    this.ports.set(key, egress);
    return egress;
  }
}
