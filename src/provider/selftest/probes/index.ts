import type { FormName, Probe } from "../probe.js";
import { classificationProbes } from "./classification.js";
import { hqosProbes } from "./hqos.js";
import { mapProbes } from "./maps.js";
import { multicastProbes } from "./multicast.js";
import { policingProbes } from "./policing.js";
import { queueingProbes } from "./queueing.js";

/** A removal that fails ends the run, so the areas whose removals are unverified come last. */
export const probes: readonly Probe[] = [
  ...classificationProbes,
  ...policingProbes,
  ...queueingProbes,
  ...multicastProbes,
  ...mapProbes,
  ...hqosProbes,
];

const NEEDS_RELOAD = "It takes effect only after a reload, so it is never sent.";

/** Why a form has no probe. */
export const unprobed: Partial<Record<FormName, string>> = {
  extendedQosMode: NEEDS_RELOAD,
  tmQueues: NEEDS_RELOAD,
  multicastTuning: "Its operands are not known, so no value is known to be harmless.",
};
