import type { FormName, Probe } from "../probe.js";
import { classificationProbes, classificationVariants } from "./classification.js";
import { hqosProbes, hqosVariants } from "./hqos.js";
import { mapProbes, mapVariants } from "./maps.js";
import { multicastProbes, multicastVariants } from "./multicast.js";
import { policingProbes, policingVariants } from "./policing.js";
import { queueingProbes, queueingVariants } from "./queueing.js";

/** A removal that fails ends the run, so the areas whose removals are unverified come last. */
export const probes: readonly Probe[] = [
  ...classificationProbes,
  ...policingProbes,
  ...queueingProbes,
  ...multicastProbes,
  ...mapProbes,
  ...hqosProbes,
];

/**
 * For a dialect, which has an entry for each variant of a line. Together with the others they send every variant, with
 * two values for each of its numbers.
 */
export const probesWithVariants: readonly Probe[] = [
  ...classificationProbes,
  ...classificationVariants,
  ...policingProbes,
  ...policingVariants,
  ...queueingProbes,
  ...queueingVariants,
  ...multicastProbes,
  ...multicastVariants,
  ...mapProbes,
  ...mapVariants,
  ...hqosProbes,
  ...hqosVariants,
];

const NEEDS_RELOAD = "It takes effect only after a reload, so it is never sent.";

/** Why a form has no probe. */
export const unprobed: Partial<Record<FormName, string>> = {
  extendedQosMode: NEEDS_RELOAD,
  tmQueues: NEEDS_RELOAD,
  multicastTuning: "Its operands are not known, so no value is known to be harmless.",
};
