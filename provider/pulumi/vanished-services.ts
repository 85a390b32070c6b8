import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import { loadPolicy } from "../../schema/policy/load-policy.js";
import type { GuardsSpec } from "../../schema/policy/policy-file.js";
import { describeDeclaration } from "../../schema/resources/declaration.js";
import { LostServices } from "../review/lost-services.js";
import { isOverridden } from "./overrides.js";
import { type Inputs, storedDeclarations, type StoredDeclaration } from "./state.js";

const OVERRIDE = "NETIRON_ALLOW_MASS_REMOVAL";

const servicesIn = (inputs: Inputs): StoredDeclaration[] =>
  storedDeclarations(inputs).filter(({ type }) => type === "Service");

/** Counts over all routers of one `PolicySet`, as the engine checks them one by one. */
export class VanishedServices {
  private readonly vanished = new Set<string>();
  private lost: LostServices | undefined;

  /** The policy is read here, and only once a service is missing. As an input, its ids would be sent for every router. */
  constructor(private readonly policyPath: string) {}

  check(olds: Inputs, news: Inputs, guards: GuardsSpec | undefined): Diagnostic[] {
    const kept = new Set(servicesIn(news).map(({ name }) => name));
    const gone = servicesIn(olds).filter(({ name }) => !kept.has(name));
    if (gone.length === 0) return [];
    const lost = (this.lost ??= new LostServices(loadPolicy([this.policyPath])));
    const own = gone.filter(({ name }) => lost.includes(name));
    for (const service of own) this.vanished.add(describeDeclaration(service));
    if (own.length === 0 || isOverridden(OVERRIDE, news.deviceName)) return [];
    return lost.refuse(this.vanished, guards, `set ${OVERRIDE}=true for this run`);
  }
}
