import { egressWeightKind } from "../../features/queueing/index.js";
import type { RouterState } from "../../model/router.js";
import { portOf } from "../../model/scope.js";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { Port } from "../../../schema/values/ports.js";
import type { Cause } from "../cause.js";
import type { EgressTree } from "../egress/model.js";
import { egressTree, routeOf } from "../egress/tree.js";
import type { Assumptions, Offer } from "../packet.js";
import { Classifier } from "../trace/classifier.js";
import { type Meter, metersFor } from "../trace/policers.js";
import { queueLimitBytes, wredCurve } from "../trace/wred.js";
import type { Gate, Marks } from "./model.js";
import { MulticastShapers } from "./multicast-shapers.js";

export interface Policing {
  readonly meters: readonly Meter[];
  /** The ACL that drops the whole flow, if one does. */
  readonly drop?: Cause;
}

/** The policers and queues that a flow passes. The steady-state model and the packet model both read them from here. */
export class Datapath {
  readonly assumed = new Set<string>();
  private readonly multicast: MulticastShapers;

  constructor(
    private readonly router: RouterState,
    private readonly assumptions: Assumptions = {},
  ) {
    this.multicast = new MulticastShapers(router, this.assumed);
  }

  marksOf({ packet }: Offer): Marks {
    const { priority, dropPrecedence, dscpMarking, assumptions } = Classifier.of(this.router).classify(packet);
    for (const sentence of assumptions) this.assumed.add(sentence);
    return { priority, dropPrecedence, dscp: dscpMarking?.dscp ?? packet.dscp };
  }

  policing({ packet }: Offer, direction: "input" | "output", marks: Marks): Policing {
    const marked = marks.dscp === packet.dscp ? packet : { ...packet, dscp: marks.dscp };
    const { meters, drop, assumptions } = metersFor(this.router, marked, direction, marks);
    for (const sentence of assumptions) this.assumed.add(sentence);
    if (direction === "output" && meters.length > 0)
      this.assumed.add("An outbound policer is taken to act after the queues, so what it drops has used its share.");
    return { meters, drop };
  }

  ingressGate(offer: Offer, { priority }: Marks): Gate | undefined {
    return this.multicast.gateFor(offer, priority);
  }

  egressGate({ packet }: Offer, { priority, dropPrecedence }: Marks): Gate {
    if (packet.out === undefined)
      throw new NetironError("MISSING_KEY", "A flow has no port to leave by.", "Give it one, such as out: 1/2.");
    const tree = this.treeOf(packet.out);
    const route = routeOf(tree, packet, priority);
    const queue = route.at(-1) ?? tree.root;
    const queueType = queue.queueType ?? priority;
    if (packet.kind && packet.kind !== "unicast") this.noteFlooding(tree.port);
    return {
      tree,
      route,
      queue,
      limitBytes: queueLimitBytes(this.router, queueType, tree.port),
      curve: wredCurve(this.router, queueType, dropPrecedence, tree.port),
    };
  }

  private treeOf(port: Port): EgressTree {
    const tree = egressTree(this.router, port, this.assumptions);
    for (const sentence of tree.assumptions) this.assumed.add(sentence);
    return tree;
  }

  private noteFlooding(port: Port): void {
    const isWeighted = this.router.qos.all(egressWeightKind).some(({ scope }) => portOf(scope) === port);
    const weights = isWeighted ? " Its egress weights are not modelled." : "";
    this.assumed.add(`On ${port}, multicast and flooded traffic is taken to share the queues of unicast.${weights}`);
  }
}
