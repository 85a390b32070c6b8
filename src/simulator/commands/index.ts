import type { Feature } from "../shell/feature.js";
import { accessLists } from "./access-lists.js";
import { hqosPolicies } from "./hqos-policies.js";
import { hqosPorts } from "./hqos-ports.js";
import { interfaces } from "./interfaces.js";
import { lags } from "./lags.js";
import { navigation } from "./navigation.js";
import { policyMaps } from "./policy-maps.js";
import { qosMapBindings } from "./qos-map-bindings.js";
import { qosMaps } from "./qos-maps.js";
import { rateLimits } from "./rate-limits.js";
import { showVersion } from "./show-version.js";
import { system } from "./system.js";
import { vlans } from "./vlans.js";
import { wred } from "./wred.js";

/** Features that share a section, or a port's block, print in this order. */
export const features: readonly Feature[] = [
  navigation,
  system,
  showVersion,
  interfaces,
  vlans,
  lags,
  accessLists,
  qosMaps,
  qosMapBindings,
  wred,
  policyMaps,
  rateLimits,
  hqosPolicies,
  hqosPorts,
];
