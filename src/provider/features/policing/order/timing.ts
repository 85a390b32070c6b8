import type { QosConfig } from "../../qos-config.js";
import { type Change, changesOf, changesOfAll } from "../../step.js";
import { arpPolicerKind } from "../cpu-policers.js";
import { type Meter, type Policer, policerKind } from "../policer.js";
import { type PolicyMap, policyMapKey, policyMapKind } from "../policy-map.js";
import { vlanGroupKey, vlanGroupKind } from "../vlan-group.js";

/** The rate of a policer whose map is empty or missing. It ranks below 0, which at least polices. */
export const NO_LIMIT = -1;

export function rateOfMap(map: PolicyMap | undefined): number {
  return map?.committed ? map.committed.rate.bps + (map.excess?.rate.bps ?? 0) : NO_LIMIT;
}

function rateOf(meter: Meter, qos: QosConfig): number {
  return meter.kind === "direct" ? meter.rate.bps : rateOfMap(qos.get(policyMapKind, policyMapKey(meter.policyMap)));
}

/** Before the customers move, at any time, or after. */
export type Turn = "first" | "any" | "last";

/** When the numbers of a map or a policer change, so that a customer who leaves it or comes to it is spared the others. */
export class Timing {
  /** The keys of the maps and groups that lose a customer, and of those that gain one. */
  private readonly losing = new Set<string>();
  private readonly gaining = new Set<string>();

  constructor(
    private readonly running: QosConfig,
    private readonly desired: QosConfig,
  ) {
    for (const { key, from, to } of changesOf(vlanGroupKind, running, desired)) {
      const [before, after] = [new Set(from?.vlans), new Set(to?.vlans)];
      if (from?.vlans.some((vlan) => !after.has(vlan))) this.losing.add(key);
      if (to?.vlans.some((vlan) => !before.has(vlan))) this.gaining.add(key);
    }
    if (changesOf(policyMapKind, running, desired).some(({ from, to }) => from && to)) this.findMapCustomers();
  }

  ofMap({ key, from, to }: Change<PolicyMap>): Turn {
    return from && to ? this.turn(rateOfMap(from), rateOfMap(to), key) : to ? "first" : "last";
  }

  ofPolicer(from: Policer, to: Policer): Turn {
    const group = to.vlanGroup === undefined ? undefined : vlanGroupKey(to.vlanGroup);
    return this.turn(rateOf(from.meter, this.running), rateOf(to.meter, this.desired), group);
  }

  /** Whether the policer drops everything at some time. */
  readonly mayBlock = ({ meter }: Policer): boolean =>
    rateOf(meter, this.running) === 0 || rateOf(meter, this.desired) === 0;

  private turn(before: number, after: number, key = ""): Turn {
    if (before > 0 !== after > 0) return before > 0 ? "last" : "first";
    const [loses, gains] = [this.losing.has(key), this.gaining.has(key)];
    // One of the two must see the other's rate for a while. Let that be the higher.
    if (loses && gains) return after < before ? "last" : "first";
    return loses ? "last" : gains ? "first" : "any";
  }

  private findMapCustomers(): void {
    const { running, desired, losing, gaining } = this;
    const noteMap = ({ meter }: Policer, keys: Set<string>): unknown =>
      meter.kind === "shared" && keys.add(policyMapKey(meter.policyMap));
    for (const [qos, keys] of [
      [running, losing],
      [desired, gaining],
    ] as const) {
      for (const policer of qos.all(policerKind))
        if (policer.vlanGroup !== undefined && keys.has(vlanGroupKey(policer.vlanGroup))) noteMap(policer, keys);
    }
    for (const { kind, from, to } of changesOfAll([policerKind, arpPolicerKind], running, desired)) {
      const mapsOf = (value: unknown): string[] =>
        (value === undefined ? [] : (kind.references?.(value) ?? [])).filter(
          (key) => running.get(policyMapKind, key) !== undefined,
        );
      for (const key of mapsOf(from)) losing.add(key);
      for (const key of mapsOf(to)) gaining.add(key);
    }
  }
}
