import type { Family } from "../../schema/hardware/catalogue.js";
import { getOrCreate } from "../config/collections.js";
import { CommandTable } from "../shell/command-table.js";
import type { Feature } from "../shell/feature.js";
import { accessLists } from "./policing/access-lists.js";
import { bufferPools } from "./queueing/buffer-pools.js";
import { chassisBumRateLimits, fixedBumRateLimits } from "./policing/bum-rate-limits.js";
import { cpuPort } from "./queueing/cpu-port.js";
import { cpuRateLimits } from "./policing/cpu-rate-limits.js";
import { fixedTuning } from "./multicast/fixed-tuning.js";
import { hqosCounters } from "./hqos/counters.js";
import { hqosPolicies } from "./hqos/policies.js";
import { hqosPorts } from "./hqos/ports.js";
import { hqosViews } from "./hqos/views.js";
import { interfaces } from "./surroundings/interfaces.js";
import { lags } from "./surroundings/lags.js";
import { mpls } from "./surroundings/mpls.js";
import { multicastPorts } from "./multicast/ports.js";
import { multicastProfiles } from "./multicast/profiles.js";
import { navigation } from "./system/navigation.js";
import { npCounters } from "./queueing/np-counters.js";
import { arpCounters, policerCounters } from "./policing/policer-counters.js";
import { policyMaps } from "./policing/policy-maps.js";
import { priorities } from "./classification/priorities.js";
import { priorityPolicing } from "./policing/priority-policing.js";
import { qosMapBindings } from "./maps/bindings.js";
import { qosMaps } from "./maps/qos-maps.js";
import { rateLimits } from "./policing/rate-limits.js";
import { chassisSchedulers, fixedSchedulers } from "./queueing/schedulers.js";
import { globalSettings } from "./settings.js";
import { shapers } from "./queueing/shapers.js";
import { showVersion } from "./system/show-version.js";
import { statistics } from "./queueing/statistics.js";
import { system } from "./system/system.js";
import { tmCounters } from "./queueing/tm-counters.js";
import { tmQueues } from "./queueing/tm-queues.js";
import { tosUpgrade } from "./maps/tos-upgrade.js";
import { tos } from "./classification/tos.js";
import { vlanGroups } from "./policing/vlan-groups.js";
import { vlans } from "./surroundings/vlans.js";
import { voqCounters } from "./queueing/voq-counters.js";
import { vplsEndpoints } from "./surroundings/vpls-endpoints.js";
import { vrfs } from "./surroundings/vrfs.js";
import { wred } from "./wred/wred.js";

/** The order matters: features that print into the same section or port block do so in this order. */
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

const tables = new Map<Family, CommandTable>();

/** Compiling the syntax costs more than loading a small configuration, so routers share the table. */
export function commandsOf(family: Family): CommandTable {
  return getOrCreate(tables, family, () => new CommandTable(features, family));
}
