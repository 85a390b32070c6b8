import { streamBindingKind, streamMapKey, streamMapKind, tmSettingKind } from "../../features/multicast/index.js";
import type { RouterState } from "../../model/router.js";
import type { Scope } from "../../model/scope.js";
import { BPS_PER_KBPS } from "../../../schema/values/units.js";
import { causeOf } from "../cause.js";
import type { EgressNode } from "../egress/model.js";
import { SHAPER_BURST_BYTES } from "../egress/port-queues.js";
import { BARE_ROOT } from "../egress/tree.js";
import type { Offer, Packet } from "../packet.js";
import { matchAcl } from "../trace/acl-match.js";
import { queueLimitBytes } from "../trace/wred.js";
import type { Gate } from "./model.js";

/** Multicast priority 3 holds the internal priorities 6 and 7 (p.132). */
const LOWEST_GUARANTEED_PRIORITY = 6;

/** The shapers at ingress: of one stream (p.134), or of a traffic manager's multicast and broadcast (p.132). */
export class MulticastShapers {
  /** The traffic managers' shapers, by class and ingress port. */
  private readonly shared = new Map<string, Gate>();
  private readonly streams = new Map<Offer, Gate | undefined>();

  constructor(
    private readonly router: RouterState,
    private readonly assumed: Set<string>,
  ) {
    for (const setting of router.qos.all(tmSettingKind)) {
      if (setting.aspect === "flowControl") continue;
      const gate = this.gate(tmSettingKind.key(setting), setting.kbps);
      for (const port of setting.members) this.shared.set(`${setting.aspect} ${port}`, gate);
    }
  }

  gateFor(offer: Offer, priority: number): Gate | undefined {
    const { packet } = offer;
    if (packet.kind !== "multicast" && packet.kind !== "broadcast") return undefined;
    if (packet.kind === "multicast" && !this.streams.has(offer)) this.streams.set(offer, this.streamGate(packet));
    if (packet.in === undefined && this.shared.size > 0)
      this.assumed.add("A multicast shaper acts at ingress, so a flow without an in port meets none.");
    const aspect = priority >= LOWEST_GUARANTEED_PRIORITY ? "guaranteed" : "bestEffort";
    return this.streams.get(offer) ?? this.shared.get(`${aspect} ${String(packet.in)}`);
  }

  private streamGate(packet: Packet): Gate | undefined {
    const { qos } = this.router;
    const binding = qos.all(streamBindingKind).find(({ scope, acl }) => {
      if (!this.arrivesIn(scope, packet)) return false;
      const { clause, assumptions } = matchAcl(this.router, acl, packet);
      for (const sentence of assumptions) this.assumed.add(sentence);
      return clause?.permits;
    });
    const map = binding && qos.get(streamMapKind, streamMapKey(binding.map));
    if (map?.cirKbps === undefined) return undefined;
    this.assumed.add(
      "A flow that a multicast policy map picks is taken as one stream, which keeps its priority and meets no other multicast shaper.",
    );
    return this.gate(streamMapKey(map.name), map.cirKbps, map.cbsBytes);
  }

  private arrivesIn(scope: Scope, { vlan, vrf }: Packet): boolean {
    if (scope.kind === "vpls")
      this.assumed.add(`No flow is taken to be in VPLS ${scope.name}, which has a multicast policy map.`);
    if (scope.kind === "vlan") return scope.vlan === vlan;
    return scope.kind === "vrf" ? scope.name === vrf : scope.kind === "global" && vrf === undefined;
  }

  /** The default burst and the queue's size are not documented, so those of a port are used. */
  private gate(key: string, kbps: number, burstBytes = SHAPER_BURST_BYTES.port): Gate {
    const shaper = { rateBps: kbps * BPS_PER_KBPS, burstBytes, cause: causeOf(this.router.qos, key), source: { key } };
    const queue: EgressNode = { ...BARE_ROOT, role: "queue", shaper };
    const tree = { port: "", speedBps: Infinity, root: queue, assumptions: [] };
    return { name: key, tree, route: [queue], queue, limitBytes: queueLimitBytes(this.router, 0) };
  }
}
