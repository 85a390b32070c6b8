import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import type { QosConfig } from "../model/qos-config.js";
import type { DeclaredObject } from "../review/compile.js";
import type { Review } from "../review/review.js";

/** What a resource's `check` leaves for its `diff`, and for the checks after it. */
export interface Entry {
  readonly prunes: boolean;
  readonly hasSteps: boolean;
  /** Objects that may be someone else's. Only the resource's outputs can tell, and `check` does not get them. */
  readonly refusals: readonly Diagnostic[];
}

/** What the resources of this run declare for one router. The engine shows them to us one at a time. */
export class RunClaims {
  /** The router's QoS once every resource checked so far is applied. */
  projected: QosConfig | undefined;
  readonly entries = new Map<string, Entry>();

  private readonly byKey = new Map<string, Map<string, DeclaredObject>>();
  private readonly told = new Set<string>();

  get isEmpty(): boolean {
    return this.entries.size === 0;
  }

  get prunes(): boolean {
    return [...this.entries.values()].some(({ prunes }) => prunes);
  }

  record(owner: string, { declared, desired }: Review, entry: Entry): void {
    for (const object of declared) {
      const owners = this.byKey.get(object.key) ?? new Map<string, DeclaredObject>();
      this.byKey.set(object.key, owners.set(owner, object));
    }
    this.entries.set(owner, entry);
    this.projected = desired;
  }

  /** For warnings that compare the router with all that the run wants so far, and so come up again and again. */
  untold(warnings: readonly Diagnostic[]): Diagnostic[] {
    return warnings.filter(({ message }) => !this.told.has(message) && this.told.add(message));
  }

  claimOf(key: string, except?: string): DeclaredObject | undefined {
    for (const [owner, object] of this.byKey.get(key) ?? []) if (owner !== except) return object;
    return undefined;
  }

  /** An owner that prunes would remove the objects of every other one. */
  clashesOverPruning(owner: string, prunes: boolean): boolean {
    return [...this.entries].some(([other, entry]) => other !== owner && (prunes || entry.prunes));
  }
}
