// The codes for services and tariffs.
import type { Explanations } from "./explanation.js";

export const serviceCodes = {
  DUPLICATE_SERVICE: {
    meaning:
      "Two services have one id, or one VLAN on one port. A service without a VLAN has the whole port, and clashes with any other on it.",
    cure: "Correct or remove one of the two. If one is ceased, leave it out with the source's `where`.",
  },
  SERVICES_VANISHED: {
    meaning:
      "Several services are no longer in the CSV files, as after an export that was cut short. Or a policy without `serviceSources` has lost most of its services. `netiron apply` refuses to cease them unless you allow it.",
    cure: "Export again. If they are really ceased, pass `--allow-mass-removal`, or in Pulumi set `NETIRON_ALLOW_MASS_REMOVAL=true`. See [Customers](../tasks/customers.md#an-export-that-is-cut-short).",
  },
  UNKNOWN_TARIFF: {
    meaning: "A service names a tariff that the policy does not have.",
    cure: "Correct the name, or define it under `tariffs`.",
  },
} satisfies Explanations;
