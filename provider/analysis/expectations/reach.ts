import { held } from "../../../schema/values/collections.js";
import type { EgressNode, EgressTree } from "../egress/model.js";
import { routeOf } from "../egress/tree.js";
import { type Packet, valuesOf } from "../packet.js";
import type { Classifier } from "../trace/classifier.js";
import { type ServiceIndex, type Tag, tags } from "./service-index.js";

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

/** A packet that stands for `count` kinds of traffic, which all take the same way through the router. */
interface Sample {
  readonly packet: Packet;
  count: number;
}

/** The services and classes of a port that an expectation's traffic can reach, given what it leaves unstated. */
export class Reach {
  /** One packet for each queue, and for each kind of ACL that it can meet. */
  readonly samples: readonly Sample[];
  /** Queues for traffic that names its class, and else the services or branches above them. */
  readonly nodes: ReadonlySet<EgressNode>;
  /** Whether the traffic's VLAN has no service, and so shares the branch for other traffic. */
  readonly isAmongOthers: boolean;

  constructor(
    private readonly classifier: Classifier,
    private readonly packet: Packet,
    private readonly tree: EgressTree,
    private readonly services: ServiceIndex,
  ) {
    const hasService = routeOf(tree, packet, 0).at(-2)?.role === "service";
    const placed = services.within(packet).map((match) => ({ ...packet, ...match }));
    const places = packet.vlan === undefined || hasService || placed.length === 0 ? [packet, ...placed] : placed;
    const classes = namesClass(packet) ? [{}] : classifier.marksOfEachClass(packet);
    const nodes = new Set<EgressNode>();
    const samples = new Map<unknown, Sample>();
    const mayMeetAcl = classifier.mayMeetAcl(packet);
    for (const [at, place] of places.entries()) {
      for (const each of classes) {
        // In Node 20, a spread of two objects takes several times as long.
        const sample: Packet = Object.assign({}, each, place);
        const { priority, dropPrecedence } = classifier.classify(sample);
        const way = mayMeetAcl ? sample : `${at} ${priority} ${dropPrecedence}`;
        held(samples, way, () => ({ packet: sample, count: 0 })).count += 1;
        nodes.add(this.nodeOf(sample, priority));
      }
    }
    this.samples = [...samples.values()];
    this.nodes = nodes;
    this.isAmongOthers = packet.vlan !== undefined && !hasService && placed.length === 0;
  }

  /**
   * Packets that differ from the traffic in one field, and so compete with it. With `vlans`, only those in these VLANs.
   * They come one at a time, since the first one that shares a policer settles the matter.
   */
  *neighbours(vlans?: readonly number[]): Iterable<Packet> {
    const { packet } = this;
    // Every neighbour states a VLAN if the traffic does.
    if (vlans && packet.vlan === undefined) return;
    for (const other of this.variants(vlans)) if (!this.nodes.has(this.nodeOf(other))) yield other;
    const named = Object.entries(STRANGERS).filter(([key]) => key in packet);
    if (named.length > 0) yield { ...packet, ...Object.fromEntries(named) };
  }

  private *variants(vlans: readonly number[] | undefined): Iterable<Packet> {
    const { packet } = this;
    for (const tag of tags)
      for (const value of this.otherValues(tag, tag === "vlan" ? vlans : undefined)) yield { ...packet, [tag]: value };
    for (const key of ["priority", ...marks] as const) if (packet[key] !== undefined) yield* withEach(packet, key);
  }

  /** All others of `among`. Without it, the two next to the traffic's own, and those of the other services. */
  private *otherValues(tag: Tag, among: readonly number[] | undefined): Iterable<number> {
    const own = this.packet[tag];
    if (own === undefined) return;
    if (!among) yield* [own - 1, own + 1];
    for (const value of among ?? this.services.valuesOf(tag)) if (value !== own) yield value;
  }

  private nodeOf(packet: Packet, priority = this.classifier.classify(packet).priority): EgressNode {
    const route = routeOf(this.tree, packet, priority);
    return route.at(namesClass(this.packet) ? -1 : -2) ?? this.tree.root;
  }
}
