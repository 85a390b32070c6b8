import { policerKind } from "../../provider/features/policing/policer.js";
import type { RouterState } from "../../provider/features/router.js";
import { limits } from "../../schema/limits.js";
import type { Port } from "../../schema/ports.js";
import type { Cause } from "../cause.js";
import type { EgressNode, EgressTree, Share } from "../egress/model.js";
import { sharesOf } from "../egress/shares.js";
import { egressTree, routeOf } from "../egress/tree.js";
import { simulate } from "../load/index.js";
import { type Assumptions, type Offer, offerOf, type Packet } from "../packet.js";
import { classify } from "../trace/ingress.js";
import { type Meter, metersFor } from "../trace/policers.js";

export type Outbound = Packet & { readonly out: Port };

export interface Bound extends Cause {
  readonly bps: number;
  /** Completes "because". */
  readonly reason?: string;
  readonly assumptions: readonly string[];
}

const namesClass = ({ priority, dscp, pcp, exp }: Packet): boolean => (priority ?? dscp ?? pcp ?? exp) !== undefined;

const lowest = (bounds: readonly Bound[]): Bound => bounds.reduce((low, each) => (each.bps < low.bps ? each : low));

/** The rates that some traffic can count on, and cannot pass. Each port's tree is worked out once. */
export class Bandwidth {
  private readonly ports = new Map<string, { tree: EgressTree; shares: Map<EgressNode, Share> }>();

  constructor(private readonly router: RouterState) {}

  /** On an idle router. Traffic that names no class may use every queue that it can reach. */
  peak(packet: Outbound, assumptions: Assumptions): Bound {
    const { speedBps } = this.portOf(packet, assumptions).tree;
    const packets = namesClass(packet) ? [packet] : this.classesOf(packet).map((priority) => ({ ...packet, priority }));
    return this.delivered(
      packets.map((each) => offerOf(each, speedBps)),
      [],
      assumptions,
    );
  }

  /** What is left of `own` beside the given other traffic. */
  delivered(own: readonly Offer[], others: readonly Offer[], assumptions: Assumptions): Bound {
    const result = simulate(this.router, [...own, ...others], assumptions);
    const flows = result.flows.slice(0, own.length);
    const limit = flows.findLast(({ limitedBy }) => limitedBy)?.limitedBy;
    const bps = flows.reduce((sum, { deliveredBps }) => sum + deliveredBps, 0);
    return { ...limit, bps, reason: limit && `of ${limit.element}`, assumptions: result.assumptions };
  }

  /** While all other traffic takes what it can. */
  guarantee(packet: Outbound, assumptions: Assumptions): Bound {
    const classified = classify(this.router, packet);
    const meters = (["input", "output"] as const).flatMap(
      (way) => metersFor(this.router, packet, way, classified).meters,
    );
    const peak = this.peak(packet, assumptions);
    const policed = meters.map((meter) => this.policed(meter, packet));
    const low = lowest([peak, this.scheduled(packet, classified.priority, assumptions), ...policed]);
    return { ...low, assumptions: peak.assumptions };
  }

  /** A force on the way in leaves only one. */
  private classesOf(packet: Packet): number[] {
    const marked = (["dscp", "pcp"] as const).flatMap((field) =>
      Array.from({ length: limits[field].max + 1 }, (_, value) => ({ ...packet, [field]: value })),
    );
    return [...new Set(marked.map((each) => classify(this.router, each).priority))];
  }

  private scheduled(packet: Outbound, priority: number, assumptions: Assumptions): Bound {
    const { tree, shares } = this.portOf(packet, assumptions);
    const route = routeOf(tree, packet, priority);
    const [parent = tree.root, queue = tree.root] = route.slice(-2);
    if (packet.vlan !== undefined && parent.role !== "service") {
      const reason = `VLAN ${packet.vlan} has no HQoS service on ${tree.port}, and shares its queue with every other VLAN`;
      return { bps: 0, reason, assumptions: [] };
    }
    const node = namesClass(packet) ? queue : parent;
    const reason = `that is the share of ${node.path || "the port"} while every queue of ${tree.port} is full`;
    return { ...node.cause, bps: shares.get(node)?.guaranteedBps ?? 0, reason, assumptions: [] };
  }

  /** Other traffic can use up a policer that counts it too. */
  private policed({ key, cirBps, eirBps, excess, cause }: Meter, packet: Packet): Bound {
    const policer = this.router.qos.get(policerKind, key);
    const isOwn =
      !policer ||
      policer.acl !== undefined ||
      ((packet.vlan === undefined || policer.vlan !== undefined) &&
        (!namesClass(packet) || policer.priority !== undefined));
    if (!isOwn) return { ...cause, bps: 0, reason: `other traffic can use up the ${key}`, assumptions: [] };
    // Excess that moves to another queue is not covered by this one's share.
    const bps = cirBps + (excess.priority === undefined ? eirBps : 0);
    return { ...cause, bps, reason: `of the ${key}`, assumptions: [] };
  }

  private portOf({ out }: Outbound, assumptions: Assumptions): { tree: EgressTree; shares: Map<EgressNode, Share> } {
    const key = JSON.stringify([out, assumptions]);
    let known = this.ports.get(key);
    if (!known) {
      const tree = egressTree(this.router, out, assumptions);
      this.ports.set(key, (known = { tree, shares: sharesOf(tree) }));
    }
    return known;
  }
}
