// The codes for the gates that a change has to pass.
import type { Explanations } from "./explanation.js";

export const gateCodes = {
  HAND_CHANGE: {
    meaning:
      "Someone has changed or removed an object on the router since netiron last applied it, and the plan would overwrite that. `netiron apply` refuses it unless you allow it.",
    cure: "To keep the change, run `netiron pull` and commit the result. To overwrite it, pass `--overwrite-hand-changes`. See [Gates](../tasks/gates.md#a-change-made-by-hand).",
  },
  INVALID_WINDOW: {
    meaning: "A device's `window` cannot be read.",
    cure: "Write days, times and a time zone, such as `Tue 01:00-04:00 Europe/Amsterdam`. See [Gates](../tasks/gates.md#maintenance-windows).",
  },
  OUTSIDE_WINDOW: {
    meaning: "The router would change, and its maintenance window is closed. Nothing is sent to it.",
    cure: "Apply when the window opens, or pass `--outside-window`. In Pulumi, set `NETIRON_OUTSIDE_WINDOW` to the device's name.",
  },
  RATE_CUT: {
    meaning:
      "A policed, shaped or guaranteed rate falls by more than the limit, which is 50% by default. If the policy has `guards`, `netiron apply` refuses it unless you allow it.",
    cure: "Check the rate and its unit. If the cut is meant, pass `--allow-rate-cut`. In Pulumi it is only a warning. See [Gates](../tasks/gates.md#rate-cuts).",
  },
} satisfies Explanations;
