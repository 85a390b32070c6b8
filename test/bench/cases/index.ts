import type { Case } from "../harness/bench.js";

/** In the order of the table. Each is loaded in the process that runs it. */
export const cases: Readonly<Record<string, () => Promise<Case>>> = {
  apply: async () => (await import("./apply.js")).apply,
  "one-change": async () => (await import("./one-change.js")).oneChange,
  plan: async () => (await import("./plan.js")).plan,
  services: async () => (await import("./services.js")).services,
  "start-up": async () => (await import("./start-up.js")).startUp,
  "fleet-apply": async () => (await import("./fleet-apply.js")).fleetApply,
  "state-apply": async () => (await import("./state-apply.js")).stateApply,
  "state-history": async () => (await import("./state-history.js")).stateHistory,
  "fleet-validate": async () => (await import("./fleet-validate.js")).fleetValidate,
  pulumi: async () => (await import("./pulumi.js")).pulumi,
  "policy-set": async () => (await import("./policy-set.js")).policySet,
  hqos: async () => (await import("./hqos.js")).hqos,
  expectations: async () => (await import("./expectations.js")).expectations,
  parsers: async () => (await import("./parsers.js")).parsers,
};
