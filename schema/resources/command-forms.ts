import { areas } from "./registry.js";

export type { CommandForm, Support } from "./area.js";

/** Every command that a plan can hold, in the order of the self-test's report. */
export const forms = {
  ...areas.maps.forms,
  ...areas.classification.forms,
  ...areas.policing.forms,
  ...areas.queueing.forms,
  ...areas.multicast.forms,
  ...areas.wred.forms,
  ...areas.hqos.forms,
} as const;
