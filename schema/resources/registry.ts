import { classification } from "./classification.js";
import { expectations } from "./expectations.js";
import { hqos } from "./hqos.js";
import { maps } from "./maps.js";
import { multicast } from "./multicast.js";
import { policing } from "./policing.js";
import { queueing } from "./queueing.js";
import { wred } from "./wred.js";

/** By the name of their file. A dialect tries their lines in this order. */
export const areas = { maps, classification, policing, queueing, multicast, wred, hqos, expectations };

const { bufferPools, cpuPort, statistics, ...queueingBeforeWred } = queueing.resources;

/**
 * Every resource, by its section in a YAML policy. Do not reorder them: the order decides the rank of declarations,
 * which Pulumi's state and saved plans store, and the order in which `import` writes.
 */
export const resources = {
  ...maps.resources,
  ...classification.resources,
  ...policing.resources,
  ...queueingBeforeWred,
  ...wred.resources,
  bufferPools,
  cpuPort,
  statistics,
  ...multicast.resources,
  ...hqos.resources,
  ...expectations.resources,
};
