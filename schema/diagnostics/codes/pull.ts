// The codes for `netiron pull`.
import type { Explanations } from "./explanation.js";

export const pullCodes = {
  PULL_SHARED: {
    meaning:
      "A hand change is in an anchor that others use too, or in a shared profile, and no override on the device can express it.",
    cure: "Write what the warning shows: in the shared place to change all of them, or in an entry that only this device has.",
  },
  PULL_SERVICE: {
    meaning:
      "A service was changed or removed by hand. It comes from a CSV file, has a temporary tariff, or no single tariff has the router's values.",
    cure: "Edit the row or entry that the warning names, or take the change back with `apply --overwrite-hand-changes`.",
  },
  PULL_CONFLICT: {
    meaning: "An object was changed by hand, and in the policy too, in different ways.",
    cure: "Write the router's version in the policy, or keep the policy's with `apply --overwrite-hand-changes`.",
  },
  PULL_NOT_APPLIED: {
    meaning:
      "The router lacks a declared object. Without `state`, it is not known whether it was removed or never applied.",
    cure: "Apply the policy, or delete the entry.",
  },
  NOT_PULLED: {
    meaning:
      "A difference stays, since a run is changing the router or was interrupted, a line cannot be read, or no edit gives a valid policy that says what the router has.",
    cure: "The warning names the cause, and shows what to write where that is known.",
  },
  FILE_CHANGED: {
    meaning: "A policy file changed while `netiron pull` was reading the routers, so no file was written.",
    cure: "Pull again.",
  },
} satisfies Explanations;
