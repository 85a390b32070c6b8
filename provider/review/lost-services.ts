import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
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

  /** Without `serviceSources`, services are deleted by hand. But if most are gone, it may be that very key that is lost. */
  refuse(lost: ReadonlySet<string>, guards: GuardsSpec | undefined, override: string): Diagnostic[] {
    const { ids, policy } = this;
    if (policy.roster) return refuseVanished(lost, policy.roster, guards, override);
    if (lost.size <= ids.size) return [];
    const hint = `Check that no file and no serviceSources is missing. If they are really ceased, ${override}.`;
    const refusals = refuseVanished(lost, { ids, position: { file: "" } }, guards, override);
    return refusals.map(({ position, ...refusal }) => ({ ...refusal, hint }));
  }
}
