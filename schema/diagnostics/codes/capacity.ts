// The codes for sold rates.
import type { Explanations } from "./explanation.js";

export const capacityCodes = {
  OVERSOLD: {
    meaning:
      "The rates that are sold on a port or LAG add up to more than `maxOversubscription` allows. It is an error if the change makes that worse, and else a warning.",
    cure: "Move a customer, lower a rate, or raise the port's limit in `maxOversubscriptionByPort`. See [Sold rates](../tasks/capacity.md#set-a-limit).",
  },
  UNKNOWN_PORT_SPEED: {
    meaning: "A port has a limit on what may be sold, but its speed is not known. The limit is not checked there.",
    cure: "State the device's `modules`. `netiron plan` takes them from the router.",
  },
} satisfies Explanations;
