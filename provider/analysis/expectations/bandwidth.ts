import { tmSettingKind } from "../../features/multicast/index.js";
import type { RouterState } from "../../model/router.js";
import { groupBy, held } from "../../../schema/values/collections.js";
import type { Port } from "../../../schema/values/ports.js";
import { type Cause, causeOf, withNotes } from "../cause.js";
import type { EgressNode, EgressTree, Share } from "../egress/model.js";
import { sharesOf } from "../egress/shares.js";
import { egressTree } from "../egress/tree.js";
import { type FlowResult, ingressSpeed, overfullIngress, simulate } from "../load/index.js";
import { MulticastShapers } from "../load/multicast-shapers.js";
import { type Assumptions, type Offer, offerOf, type Packet } from "../packet.js";
import { Classifier } from "../trace/classifier.js";
import { type Meter, metersFor } from "../trace/policers.js";
import { Reach } from "./reach.js";
import { ServiceIndex } from "./service-index.js";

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
  readonly services: ServiceIndex;
}

const lowest = (limits: readonly Limit[]): Limit => limits.reduce((low, each) => (each.bps < low.bps ? each : low));

const sum = (rates: readonly number[]): number => rates.reduce((total, bps) => total + bps, 0);

const sharedWithOthers = (key: string, cause: Cause): Limit => ({
  ...cause,
  bps: 0,
  reason: `other traffic can use up the ${key}`,
});

const deliveredOf = (flows: readonly FlowResult[]): number => sum(flows.map(({ deliveredBps }) => deliveredBps));

/** The limit that most of the delivered traffic ran into. One that holds back a single small class explains little. */
function mainLimitOf(flows: readonly FlowResult[]): FlowResult["limitedBy"] {
  const byLimit = [...groupBy(flows.toReversed(), ({ limitedBy }) => limitedBy?.element).values()];
  const [main] = byLimit.sort((left, right) => deliveredOf(right) - deliveredOf(left));
  return main?.[0]?.limitedBy;
}

/**
 * Works out the least and the most that some traffic gets. What concerns a whole port is worked out once, and each
 * question then looks only at the services and policers that its own traffic passes.
 */
export class Bandwidth {
  private readonly ports = new Map<EgressTree, Egress>();
  private readonly classifier: Classifier;

  constructor(private readonly router: RouterState) {
    this.classifier = Classifier.of(router);
  }

  /** The most that the traffic gets, which is on an idle router. */
  peak(packet: Outbound, assumptions: Assumptions): Bound {
    const { tree, services } = this.egressOf(packet, assumptions);
    return this.flood(packet, new Reach(this.classifier, packet, tree, services), tree, assumptions);
  }

  private flood(packet: Outbound, { samples }: Reach, tree: EgressTree, assumptions: Assumptions): Bound {
    const probes = samples.map((sample) => offerOf(sample.packet, sample.count * tree.speedBps));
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
    const limit = mainLimitOf(flows);
    const bps = deliveredOf(flows);
    return { ...limit, bps, reason: limit && `of the ${limit.element}`, assumptions: result.assumptions };
  }

  /** The rate that the traffic gets when all other traffic takes as much as it can. */
  guarantee(packet: Outbound, assumptions: Assumptions): Bound {
    const egress = this.egressOf(packet, assumptions);
    const reach = new Reach(this.classifier, packet, egress.tree, egress.services);
    const peak = this.flood(packet, reach, egress.tree, assumptions);
    const low = lowest([peak, this.scheduled(packet, reach, egress), ...this.policed(reach), ...this.flooded(reach)]);
    return { ...low, assumptions: peak.assumptions };
  }

  private scheduled(
    { vlan }: Packet,
    { nodes, isAmongOthers }: Reach,
    { tree: { port, holders }, shares }: Egress,
  ): Limit {
    if (isAmongOthers)
      return {
        bps: 0,
        reason: `VLAN ${String(vlan)} has no HQoS service on ${port}, and shares its queue with every other VLAN`,
      };
    const bps = sum([...nodes].map((node) => shares.get(node)?.guaranteedBps ?? 0));
    const [only] = nodes.size === 1 ? nodes : [];
    const whose = only?.path ? withNotes(only.path, holders?.get(only.path)) : "its queues";
    return {
      ...only?.cause,
      bps,
      reason: `that is the share of ${whose} while every queue of ${port} is full`,
    };
  }

  private policed(reach: Reach): Limit[] {
    return [...this.metersOf(reach.samples.map(({ packet }) => packet)).values()].map((meter) => {
      const { name, cirBps, eirBps, excess, cause } = meter;
      if (this.isShared(meter, reach)) return sharedWithOthers(name, cause);
      // Excess traffic counts only if it stays in this queue. Re-marked to another, this queue's share does not protect
      // it.
      return { ...cause, bps: cirBps + (excess.priority === undefined ? eirBps : 0), reason: `of the ${name}` };
    });
  }

  /** The limits from a traffic manager's multicast shaper, which several ports and priorities share. */
  private flooded({ samples }: Reach): Limit[] {
    const { qos } = this.router;
    if (samples.every(({ packet }) => packet.kind === undefined)) return [];
    const shapers = new MulticastShapers(this.router, new Set());
    return samples
      .flatMap(
        ({ packet: sample }) =>
          shapers.gateFor(offerOf(sample, 0), this.classifier.classify(sample).priority)?.name ?? [],
      )
      .filter((key) => qos.get(tmSettingKind, key))
      .map((key) => sharedWithOthers(key, causeOf(qos, key)));
  }

  private metersOf(packets: readonly Packet[]): Map<string, Meter> {
    const met = new Map<string, Meter>();
    for (const packet of packets) {
      const classified = this.classifier.classify(packet);
      for (const way of ["input", "output"] as const)
        for (const meter of metersFor(this.router, packet, way, classified).meters) met.set(meter.key, meter);
    }
    return met;
  }

  private isShared({ key, vlans }: Meter, reach: Reach): boolean {
    for (const neighbour of reach.neighbours(vlans)) if (this.metersOf([neighbour]).has(key)) return true;
    return false;
  }

  private egressOf({ out }: Outbound, assumptions: Assumptions): Egress {
    const tree = egressTree(this.router, out, assumptions);
    return held(this.ports, tree, () => ({ tree, shares: sharesOf(tree), services: new ServiceIndex(tree) }));
  }
}
