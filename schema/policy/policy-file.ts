import type {
  ExtendedQosModeSpec,
  PortClassificationSpec,
  TosMapsSpec,
  TosPolicySpec,
  VlanPrioritySpec,
} from "../resources/classification.js";
import type { DeviceSpec } from "../resources/device.js";
import type { ExpectationSpec } from "../resources/expectations.js";
import type { HqosPolicySpec, HqosTemplateSpec } from "../resources/hqos.js";
import type { DecodeMapSpec, EncodePolicySpec } from "../resources/maps.js";
import type {
  MulticastBufferSpec,
  MulticastPolicyMapSpec,
  MulticastShaperSpec,
  MulticastTuningSpec,
} from "../resources/multicast.js";
import type {
  ArpRateLimitSpec,
  BumRateLimitSpec,
  CpuCopyRateLimitSpec,
  MeterSpec,
  PolicingModeSpec,
  PolicyMapSpec,
  RateLimitSpec,
  RateLimitTableSpec,
  StrictAclSpec,
  VlanGroupSpec,
} from "../resources/policing.js";
import type {
  BufferPoolsSpec,
  CpuPortSpec,
  EgressWeightSpec,
  PortSchedulerSpec,
  PortShaperSpec,
  QosStatisticsSpec,
  TmQueuesSpec,
} from "../resources/queueing.js";
import type { WredProfileSpec } from "../resources/wred.js";

export const POLICY_VERSION = 1;

/** One file of a YAML policy. */
export interface PolicyFile {
  /** The version of this format. */
  version: 1;
  /** Sets of QoS that devices share, by name. */
  profiles?: Record<string, Profile>;
  /** The routers, by name. */
  devices?: Record<string, PolicyDevice>;
}

/** The QoS of a device, or a part of it. */
export interface Profile {
  /** Decode maps, by name. */
  decodeMaps?: Record<string, DecodeMapSpec>;
  /** Encode maps and switches, by name. */
  encodePolicies?: Record<string, EncodePolicySpec>;
  /** Port priorities and forces, by a label of your choice. */
  portClassifications?: Record<string, PortClassificationSpec>;
  /** VLAN priorities, by label. */
  vlanPriorities?: Record<string, VlanPrioritySpec>;
  /** `qos-tos` trust and marks, by label. */
  tosPolicies?: Record<string, TosPolicySpec>;
  /** The `qos-tos` tables. */
  tosMaps?: TosMapsSpec;
  /** The extended QoS mode of a CES or CER. */
  extendedQosMode?: ExtendedQosModeSpec;

  /** Whether policers can match a queue. */
  policingMode?: PolicingModeSpec;
  /** Policy maps, by name. */
  policyMaps?: Record<string, PolicyMapSpec>;
  /** VLAN groups, by label. */
  vlanGroups?: Record<string, VlanGroupSpec>;
  /** Numbers that the rows of tables refer to by name. Unlike a policy map, they are not an object on the router. */
  rateProfiles?: Record<string, MeterSpec>;
  /** Tables of VLAN policers, by label. */
  rateLimitTables?: Record<string, RateLimitTableSpec>;
  /** Policers, by label. */
  rateLimits?: Record<string, RateLimitSpec>;
  /** Ports that drop what their policers' ACLs deny, by label. */
  strictAcls?: Record<string, StrictAclSpec>;
  /** BUM policers, by label. */
  bumRateLimits?: Record<string, BumRateLimitSpec>;
  /** The ARP policer. */
  arpRateLimit?: ArpRateLimitSpec;
  /** Policers of packets copied to the CPU, by label. */
  cpuCopyRateLimits?: Record<string, CpuCopyRateLimitSpec>;

  /** Four or eight queues. */
  tmQueues?: TmQueuesSpec;
  /** Schedulers, by label. */
  portSchedulers?: Record<string, PortSchedulerSpec>;
  /** Shapers, by label. */
  portShapers?: Record<string, PortShaperSpec>;
  /** Unicast and multicast weights, by label. */
  egressWeights?: Record<string, EgressWeightSpec>;
  /** WRED settings and queue sizes, by label. */
  wredProfiles?: Record<string, WredProfileSpec>;
  /** The gold and bronze pools. */
  bufferPools?: BufferPoolsSpec;
  /** The CPU port of a CES or CER. */
  cpuPort?: CpuPortSpec;
  /** The counters to collect. */
  statistics?: QosStatisticsSpec;

  /** Multicast shapers and flow control, by label. */
  multicastShapers?: Record<string, MulticastShaperSpec>;
  /** Multicast egress buffers, by label. */
  multicastBuffers?: Record<string, MulticastBufferSpec>;
  /** IPTV policy maps, by name. */
  multicastPolicyMaps?: Record<string, MulticastPolicyMapSpec>;
  /** The `qos-multicast` commands of a CES or CER. */
  multicastTuning?: MulticastTuningSpec;

  /** Parts that HQoS trees share, by name. */
  hqosTemplates?: Record<string, HqosTemplateSpec>;
  /** HQoS trees, by name. */
  hqosPolicies?: Record<string, HqosPolicySpec>;

  /** What traffic must get, by label. */
  expectations?: Record<string, ExpectationSpec>;
}

/** A router in a policy: the keys of a Device, those of a Profile, and these. */
export interface PolicyDevice extends DeviceSpec, Profile {
  /** The profiles that the device uses. Their QoS comes first, in this order, and then the device's own. */
  profiles?: string[];
  /** For choosing devices with `--label`, such as `role: edge`. */
  labels?: Record<string, string>;
  /** Removes QoS that the policy does not declare. */
  prune?: boolean;
}

/** The keys of a profile that hold declarations. */
export type Section = Exclude<keyof Profile, "rateProfiles">;

/** The resource type of each section. The arguments of type X are the definition `XSpec`. */
export const sections = {
  decodeMaps: "DecodeMap",
  encodePolicies: "EncodePolicy",
  portClassifications: "PortClassification",
  vlanPriorities: "VlanPriority",
  tosPolicies: "TosPolicy",
  tosMaps: "TosMaps",
  extendedQosMode: "ExtendedQosMode",
  policingMode: "PolicingMode",
  policyMaps: "PolicyMap",
  vlanGroups: "VlanGroup",
  rateLimitTables: "RateLimitTable",
  rateLimits: "RateLimit",
  strictAcls: "StrictAcl",
  bumRateLimits: "BumRateLimit",
  arpRateLimit: "ArpRateLimit",
  cpuCopyRateLimits: "CpuCopyRateLimit",
  tmQueues: "TmQueues",
  portSchedulers: "PortScheduler",
  portShapers: "PortShaper",
  egressWeights: "EgressWeight",
  wredProfiles: "WredProfile",
  bufferPools: "BufferPools",
  cpuPort: "CpuPort",
  statistics: "QosStatistics",
  multicastShapers: "MulticastShaper",
  multicastBuffers: "MulticastBuffer",
  multicastPolicyMaps: "MulticastPolicyMap",
  multicastTuning: "MulticastTuning",
  hqosTemplates: "HqosTemplate",
  hqosPolicies: "HqosPolicy",
  expectations: "Expectation",
} as const satisfies Record<Section, string>;

export type ResourceTypeName = (typeof sections)[Section];

const singleSections: readonly Section[] = [
  "tosMaps",
  "extendedQosMode",
  "policingMode",
  "arpRateLimit",
  "tmQueues",
  "bufferPools",
  "cpuPort",
  "statistics",
  "multicastTuning",
];

/** Whether a section is for something that a router has once, and so holds one declaration, without a name. */
export function isSingle(section: string): boolean {
  return singleSections.some((single) => single === section);
}
