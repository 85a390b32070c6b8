import type { Diagnostic, Position } from "../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../schema/policy/load-policy.js";
import type { GuardsSpec } from "../../schema/policy/policy-file.js";
import { servicesOf } from "../../schema/policy/services/device-services.js";
import { refuseVanished } from "../../schema/policy/services/roster.js";

export const serviceIdsOf = ({ devices }: Policy): Set<string> =>
  new Set(devices.flatMap(servicesOf).map(({ name }) => name));

/** Tells services that were ceased on purpose from those that a policy has lost. */
export class LostServices {
  private readonly ids: ReadonlySet<string>;

  constructor(private readonly policy: Policy) {
    this.ids = policy.roster?.ids ?? serviceIdsOf(policy);
  }

  includes(id: string): boolean {
    return !this.ids.has(id);
  }

  get yardstick(): Yardstick {
    return { source: this.policy.roster?.position, known: this.ids.size };
  }

  refuse(lost: ReadonlySet<string>, guards: GuardsSpec | undefined, override: string): Diagnostic[] {
    return refuseLost(lost, this.yardstick, guards, override);
  }
}

/** What a loss is measured against. */
export interface Yardstick {
  /** Of the first of the `serviceSources`. */
  readonly source?: Position;
  /** How many ids the policy has. */
  readonly known: number;
}

/** Without `serviceSources`, services are deleted by hand. But if most are gone, it may be that very key that is lost. */
export function refuseLost(
  lost: ReadonlySet<string>,
  { source, known }: Yardstick,
  guards: GuardsSpec | undefined,
  override: string,
): Diagnostic[] {
  const refusals = refuseVanished(lost, source, guards, override);
  if (source) return refusals;
  const hint = `Check that no file and no serviceSources is missing. If they are really ceased, ${override}.`;
  return lost.size > known ? refusals.map((refusal) => ({ ...refusal, hint })) : [];
}
