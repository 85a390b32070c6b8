// The codes for HQoS spares.
import type { Explanations } from "./explanation.js";

export const spareCodes = {
  HQOS_GROUP_NEEDED: {
    meaning: "A service names no group, and its port has spares in several groups that differ.",
    cure: "Set `group` on the service or its tariff. It may name a node above several groups.",
  },
  HQOS_NO_SPARE: {
    meaning: "The tree on a service's port has no free spare for it.",
    cure: "Cease a service, name another group, or raise `spares`. The last unbinds the port for a moment.",
  },
  HQOS_SPARE_IN_USE: {
    meaning: "A change would take a spare from the service that is in it.",
    cure: "Keep the spare in the tree, or cease the service first.",
  },
  HQOS_SPARES_LOW: {
    meaning: "A group of an HQoS tree has fewer free spares than its `minSpares`.",
    cure: "Add spares in a maintenance window, or lower `minSpares`.",
    canBeSilenced: true,
  },
} satisfies Explanations;
