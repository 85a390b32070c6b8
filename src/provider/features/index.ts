import { classification } from "./classification/index.js";
import { expectations } from "./expectations/index.js";
import type { Feature, ResourceType } from "./feature.js";
import { hqos } from "./hqos/index.js";
import { maps } from "./maps/index.js";
import { multicast } from "./multicast/index.js";
import { policing } from "./policing/index.js";
import { queueing } from "./queueing/index.js";
import { wred } from "./wred/index.js";

/** A plan takes the features in this order. */
export const features: readonly Feature[] = [
  maps,
  classification,
  policing,
  queueing,
  wred,
  multicast,
  hqos,
  expectations,
];

export const resourceTypes: ReadonlyMap<string, ResourceType> = new Map(
  features.flatMap(({ resources }) => resources.map((type) => [type.name, type] as const)),
);
