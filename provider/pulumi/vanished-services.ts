import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import { loadPolicy } from "../../schema/policy/load-policy.js";
import type { GuardsSpec } from "../../schema/policy/policy-file.js";
import { refuseVanished, type Roster } from "../../schema/policy/services/roster.js";
import { describeDeclaration } from "../../schema/resources/declaration.js";
import { isOverridden } from "./overrides.js";
import { type Inputs, storedDeclarations, type StoredDeclaration } from "./state.js";

const OVERRIDE = "NETIRON_ALLOW_MASS_REMOVAL";

const servicesIn = (inputs: Inputs): StoredDeclaration[] =>
  storedDeclarations(inputs).filter(({ type }) => type === "Service");

/** Counts over all routers of one `PolicySet`, as the engine checks them one by one. */
export class VanishedServices {
  private readonly vanished = new Set<string>();
  private roster: Roster | undefined;

  /** The policy is read here, and only once a service is missing. As an input, its ids would be sent for every router. */
  constructor(private readonly policyPath: string) {}

  check(olds: Inputs, news: Inputs, guards: GuardsSpec | undefined): Diagnostic[] {
    const kept = new Set(servicesIn(news).map(({ name }) => name));
    const gone = servicesIn(olds).filter(({ name }) => !kept.has(name));
    const roster = gone.length > 0 ? (this.roster ??= loadPolicy([this.policyPath]).roster) : undefined;
    const own = gone.filter(({ name }) => !roster?.ids.has(name));
    for (const service of own) this.vanished.add(describeDeclaration(service));
    if (!roster || own.length === 0 || isOverridden(OVERRIDE, news.deviceName)) return [];
    return refuseVanished(this.vanished, roster, guards, `set ${OVERRIDE}=true for this run`);
  }
}
