import type { QosConfig } from "../features/qos-config.js";
import type { DeclaredObject } from "../plan/compile.js";
import type { Review } from "../plan/review.js";

/** What the resources of this run declare for one router. The engine shows them to us one at a time. */
export class Ledger {
  /** The router's QoS once every resource checked so far is applied. */
  projected: QosConfig | undefined;
  /** The owners that this run has created or updated. */
  readonly applied = new Set<string>();

  private readonly claims = new Map<string, Map<string, DeclaredObject>>();
  private readonly prunes = new Map<string, boolean>();

  record(owner: string, { declared, desired }: Review, prunes: boolean): void {
    for (const object of declared) {
      const owners = this.claims.get(object.key) ?? new Map<string, DeclaredObject>();
      this.claims.set(object.key, owners.set(owner, object));
    }
    this.prunes.set(owner, prunes);
    this.projected = desired;
  }

  claimOf(key: string, except?: string): DeclaredObject | undefined {
    for (const [owner, object] of this.claims.get(key) ?? []) if (owner !== except) return object;
    return undefined;
  }

  /** An owner that prunes would remove the objects of every other one. */
  clashesOverPruning(owner: string, prunes: boolean): boolean {
    return [...this.prunes].some(([other, otherPrunes]) => other !== owner && (prunes || otherPrunes));
  }
}
