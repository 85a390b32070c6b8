import { priorities } from "../../features/classification/index.js";
import type { AclName } from "../../model/acl.js";
import type { RouterState } from "../../model/router.js";
import { groupBy, held } from "../../../schema/values/collections.js";
import type { Direction } from "../../../schema/resources/policing.js";
import type { Port } from "../../../schema/values/ports.js";
import { type Packet, valuesOf } from "../packet.js";
import { type Classification, classify } from "./ingress.js";
import { policersOn } from "./port-policers.js";

/** A classification without its steps, which would name one packet's VLAN. */
export type Outcome = Omit<Classification, "steps">;

/** The fields that choose a port and a service. Of these, only the VLAN can also affect the class. */
const DESTINATION = new Set<keyof Packet>(["out", "vlan", "innerVlan", "isid"]);

/** Classifies packets that the router cannot tell apart only once, such as the voice of each of 500 customers. */
export class Classifier {
  private static readonly ofRouters = new WeakMap<RouterState, Classifier>();
  private readonly outcomes = new Map<string, Outcome>();
  private readonly classes = new Map<string, readonly Packet[]>();
  private readonly layer2Ports = new Map<Port, boolean>();
  private readonly vlanLevels = new Map<number, string>();

  private constructor(private readonly router: RouterState) {}

  static of(router: RouterState): Classifier {
    return held(Classifier.ofRouters, router, () => new Classifier(router));
  }

  classify(packet: Packet): Outcome {
    return held(this.outcomes, this.likenessOf(packet), () => classify(this.router, packet));
  }

  /** The lowest DSCP and the lowest PCP for each priority that the packet can get. A force leaves only one of each. */
  marksOfEachClass(packet: Packet): readonly Packet[] {
    return held(this.classes, this.likenessOf(packet), () =>
      (["dscp", "pcp"] as const).flatMap((field) => {
        const marks = valuesOf(field).map((value): Packet => ({ [field]: value }));
        const byPriority = groupBy(marks, (mark) => classify(this.router, { ...packet, ...mark }).priority);
        return [...byPriority.values()].flatMap(([lowest]) => lowest ?? []);
      }),
    );
  }

  /** Whether an ACL may look at the packet's headers. Otherwise only its class and its tags decide its way. */
  mayMeetAcl(packet: Packet): boolean {
    const hasAcls = (port: Port | undefined, direction: Direction): boolean =>
      port !== undefined && this.aclsOn(port, direction).length > 0;
    return packet.kind === "multicast" || hasAcls(packet.in, "input") || hasAcls(packet.out, "output");
  }

  /** Packets of one likeness get one class. A VLAN counts only through its priority, or through a Layer 2 ACL. */
  private likenessOf(packet: Packet): string {
    const { in: port, vlan } = packet;
    const isMatched = port !== undefined && this.hasLayer2Acl(port);
    let likeness = vlan === undefined ? "" : isMatched ? `VLAN ${vlan}` : this.levelOf(vlan);
    for (const field of Object.keys(packet) as (keyof Packet)[])
      if (!DESTINATION.has(field)) likeness += `\n${field} ${String(packet[field])}`;
    return likeness;
  }

  private levelOf(vlan: number): string {
    return held(this.vlanLevels, vlan, () => priorities.held(this.router.qos, { kind: "vlan", vlan }).join());
  }

  private hasLayer2Acl(port: Port): boolean {
    return held(this.layer2Ports, port, () => this.aclsOn(port, "input").some(({ family }) => family === "layer2"));
  }

  /** Those of its policers in that direction, and all of its filters. */
  private aclsOn(port: Port, direction: Direction): AclName[] {
    const { qos, surroundings } = this.router;
    const ofPolicers = policersOn(qos, port, direction).forAcls.flatMap(({ acl }) => acl ?? []);
    return [...(surroundings?.filters.get(port) ?? []), ...ofPolicers];
  }
}
