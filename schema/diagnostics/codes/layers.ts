// The codes for profiles, defaults and overrides.
import type { Explanations } from "./explanation.js";

export const layerCodes = {
  PROFILE_CIRCLE: {
    meaning: "A profile includes itself, directly or through others.",
    cure: "Move what the profiles share into one that includes none of them.",
  },
  AMBIGUOUS_OVERRIDE: {
    meaning:
      "Two profiles override the same value and neither includes the other, or an override fits two inherited entries of one name.",
    cure: "Let one profile include the other, or set the value on the device. Give two entries different names.",
  },
  NOTHING_TO_OVERRIDE: {
    meaning: "An entry lacks keys, as an override does, but its name is only close to that of an inherited entry.",
    cure: "Correct the name. If it is meant to be a new entry, add the keys that it lacks.",
  },
  NOTHING_TO_REMOVE: {
    meaning: "A key is `null`, which takes an inherited value away, but no profile or default sets it.",
    cure: "Check the spelling and the list of profiles, or delete the key.",
  },
} satisfies Explanations;
