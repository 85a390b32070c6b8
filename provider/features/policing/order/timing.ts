import type { QosConfig } from "../../../model/qos-config.js";
import { type Change, changesOf, changesOfAll } from "../../../model/step.js";
import { arpPolicerKind } from "../cpu-policers.js";
import { type Meter, type Policer, policerKind } from "../policer.js";
import { type PolicyMap, policyMapKey, policyMapKind } from "../policy-map.js";
import { vlanGroupKey, vlanGroupKind } from "../vlan-group.js";

/** The rate of a policer whose map is empty or missing. It ranks below 0, which at least polices. */
export const NO_LIMIT = -1;

export function rateOfMap(map: PolicyMap | undefined): number {
  return map?.committed ? map.committed.rate.bps + (map.excess?.rate.bps ?? 0) : NO_LIMIT;
}

/** Before the customers move, at any time, or after. */
export type Turn = "first" | "any" | "last";

/** Decides when a map's or policer's rate changes, so that a customer who leaves or joins it gets only their own. */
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

  ofMap({ key, from, to }: Omit<Change<PolicyMap>, "kind">): Turn {
    return from && to ? this.turn(rateOfMap(from), rateOfMap(to), key) : to ? "first" : "last";
  }

  ofPolicer(from: Policer, to: Policer): Turn {
    const [before, after] = [this.rateMeanwhile(from.meter), this.rateMeanwhile(to.meter)];
    return this.turn(before, after, to.vlanGroup === undefined ? undefined : vlanGroupKey(to.vlanGroup));
  }

  /** Whether the policer drops everything while the customers move. */
  readonly blocks = ({ meter }: Policer): boolean => this.rateMeanwhile(meter) === 0;

  private rateMeanwhile(meter: Meter): number {
    if (meter.kind === "direct") return meter.rate.bps;
    const key = policyMapKey(meter.policyMap);
    const [from, to] = [this.running.get(policyMapKind, key), this.desired.get(policyMapKind, key)];
    return rateOfMap(this.ofMap({ key, from, to }) === "last" ? from : to);
  }

  private turn(before: number, after: number, key = ""): Turn {
    if (before > 0 !== after > 0) return before > 0 ? "last" : "first";
    const [loses, gains] = [this.losing.has(key), this.gaining.has(key)];
    if (loses !== gains) return loses ? "last" : "first";
    if (!loses && before !== NO_LIMIT && after !== NO_LIMIT) return "any";
    // Some customer will briefly get the wrong rate. Let that be the higher of the two.
    return after < before ? "last" : "first";
  }

  private findMapCustomers(): void {
    const { running, desired, losing, gaining } = this;
    for (const [qos, keys] of [
      [running, losing],
      [desired, gaining],
    ] as const) {
      for (const { vlanGroup, meter } of qos.all(policerKind))
        if (meter.kind === "shared" && vlanGroup !== undefined && keys.has(vlanGroupKey(vlanGroup)))
          keys.add(policyMapKey(meter.policyMap));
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
