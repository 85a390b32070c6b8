import type { Feature } from "../shell/feature.js";
import { accessLists } from "./access-lists.js";
import { bufferPools } from "./buffer-pools.js";
import { chassisBumRateLimits, fixedBumRateLimits } from "./bum-rate-limits.js";
import { cpuPort } from "./cpu-port.js";
import { cpuRateLimits } from "./cpu-rate-limits.js";
import { fixedTuning } from "./fixed-tuning.js";
import { hqosCounters } from "./hqos-counters.js";
import { hqosPolicies } from "./hqos-policies.js";
import { hqosPorts } from "./hqos-ports.js";
import { hqosViews } from "./hqos-views.js";
import { interfaces } from "./interfaces.js";
import { lags } from "./lags.js";
import { mpls } from "./mpls.js";
import { multicastPorts } from "./multicast-ports.js";
import { multicastProfiles } from "./multicast-profiles.js";
import { navigation } from "./navigation.js";
import { npCounters } from "./np-counters.js";
import { arpCounters, policerCounters } from "./policer-counters.js";
import { policyMaps } from "./policy-maps.js";
import { priorities } from "./priorities.js";
import { priorityPolicing } from "./priority-policing.js";
import { qosMapBindings } from "./qos-map-bindings.js";
import { qosMaps } from "./qos-maps.js";
import { rateLimits } from "./rate-limits.js";
import { chassisSchedulers, fixedSchedulers } from "./schedulers.js";
import { globalSettings } from "./settings.js";
import { shapers } from "./shapers.js";
import { showVersion } from "./show-version.js";
import { statistics } from "./statistics.js";
import { system } from "./system.js";
import { tmCounters } from "./tm-counters.js";
import { tmQueues } from "./tm-queues.js";
import { tosUpgrade } from "./tos-upgrade.js";
import { tos } from "./tos.js";
import { vlanGroups } from "./vlan-groups.js";
import { vlans } from "./vlans.js";
import { voqCounters } from "./voq-counters.js";
import { vplsEndpoints } from "./vpls-endpoints.js";
import { vrfs } from "./vrfs.js";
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
  vrfs,
  mpls,
  vplsEndpoints,
  qosMaps,
  qosMapBindings,
  priorities,
  wred,
  globalSettings,
  tos,
  tosUpgrade,
  chassisSchedulers,
  fixedSchedulers,
  shapers,
  bufferPools,
  tmQueues,
  statistics,
  multicastPorts,
  multicastProfiles,
  cpuPort,
  fixedTuning,
  priorityPolicing,
  policyMaps,
  vlanGroups,
  rateLimits,
  chassisBumRateLimits,
  fixedBumRateLimits,
  cpuRateLimits,
  hqosPolicies,
  hqosPorts,
  hqosViews,
  policerCounters,
  arpCounters,
  npCounters,
  tmCounters,
  voqCounters,
  hqosCounters,
];
