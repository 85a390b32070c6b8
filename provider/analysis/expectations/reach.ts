import { groupBy } from "../../../schema/values/collections.js";
import type { RouterState } from "../../model/router.js";
import type { EgressNode, EgressTree } from "../egress/model.js";
import { routeOf } from "../egress/tree.js";
import { type Packet, valuesOf } from "../packet.js";
import { classify } from "../trace/ingress.js";

const tags = ["vlan", "innerVlan", "isid"] as const;
const marks = ["dscp", "pcp", "exp"] as const;

/** Values that no real ACL names: addresses reserved for documentation, and a protocol for experiments (RFC 3692). */
const STRANGERS = {
  source: "198.51.100.77",
  destination: "203.0.113.77",
  protocol: 253,
  sourcePort: 1,
  destinationPort: 1,
};

const namesClass = (packet: Packet): boolean =>
  packet.priority !== undefined || marks.some((mark) => packet[mark] !== undefined);

const withEach = (packet: Packet, key: "priority" | (typeof marks)[number]): Packet[] =>
  valuesOf(key).map((value) => ({ ...packet, [key]: value }));

/** The services and classes of a port that an expectation's traffic can reach, given what it leaves unstated. */
export class Reach {
  /** One packet for each queue, and for each kind of ACL that it can meet. */
  readonly samples: readonly Packet[];
  /** Queues for traffic that names its class, and else the services or branches above them. */
  readonly nodes: ReadonlySet<EgressNode>;
  /** Whether the traffic's VLAN has no service, and so shares the branch for other traffic. */
  readonly isAmongOthers: boolean;

  constructor(
    private readonly router: RouterState,
    private readonly packet: Packet,
    private readonly tree: EgressTree,
    private readonly services: readonly EgressNode[],
  ) {
    const covered = services.filter(({ match = {} }) =>
      tags.every((tag) => (packet[tag] ?? match[tag]) === match[tag]),
    );
    const hasService = routeOf(tree, packet, 0).at(-2)?.role === "service";
    const placed = covered.map(({ match }) => ({ ...packet, ...match }));
    const places = packet.vlan === undefined || hasService || placed.length === 0 ? [packet, ...placed] : placed;
    const classes = namesClass(packet) ? [packet] : this.classesOf(packet);
    this.samples = places.flatMap((place) => classes.map((each) => ({ ...each, ...place })));
    this.nodes = new Set(this.samples.map((sample) => this.nodeOf(sample)));
    this.isAmongOthers = packet.vlan !== undefined && !hasService && placed.length === 0;
  }

  /** Packets that differ from the traffic in one field, and so compete with it. */
  neighbours(): Packet[] {
    const { packet, services } = this;
    const otherTags = tags.flatMap((tag) => {
      const own = packet[tag];
      if (own === undefined) return [];
      const values = new Set([own - 1, own + 1, ...services.flatMap(({ match }) => match?.[tag] ?? [])]);
      values.delete(own);
      return [...values].map((value) => ({ ...packet, [tag]: value }));
    });
    const otherClasses = (["priority", ...marks] as const).flatMap((key) =>
      packet[key] === undefined ? [] : withEach(packet, key),
    );
    const elsewhere = [...otherTags, ...otherClasses].filter((other) => !this.nodes.has(this.nodeOf(other)));
    const named = Object.entries(STRANGERS).filter(([key]) => key in packet);
    return named.length > 0 ? [...elsewhere, { ...packet, ...Object.fromEntries(named) }] : elsewhere;
  }

  private nodeOf(packet: Packet): EgressNode {
    const route = routeOf(this.tree, packet, classify(this.router, packet).priority);
    return route.at(namesClass(this.packet) ? -1 : -2) ?? this.tree.root;
  }

  /** An IP and a non-IP packet of each class. If the ingress port forces a priority, only that one occurs. */
  private classesOf(packet: Packet): Packet[] {
    return (["dscp", "pcp"] as const).flatMap((mark) =>
      [...groupBy(withEach(packet, mark), (each) => classify(this.router, each).priority).values()].flatMap(
        ([first]) => first ?? [],
      ),
    );
  }
}
