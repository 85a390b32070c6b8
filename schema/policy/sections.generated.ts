// Written by `npm run generate` from the areas in schema/resources. Edit those, not this file.
import type { DecodeMapSpec, EncodePolicySpec } from "../resources/maps.js";
import type {
  ExtendedQosModeSpec,
  PortClassificationSpec,
  TosMapsSpec,
  TosPolicySpec,
  VlanPrioritySpec,
} from "../resources/classification.js";
import type {
  ArpRateLimitSpec,
  BumRateLimitSpec,
  CpuCopyRateLimitSpec,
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
import type {
  MulticastBufferSpec,
  MulticastPolicyMapSpec,
  MulticastShaperSpec,
  MulticastTuningSpec,
} from "../resources/multicast.js";
import type { WredProfileSpec } from "../resources/wred.js";
import type { HqosPolicySpec, HqosServiceSpec, HqosTemplateSpec } from "../resources/hqos.js";
import type { ExpectationSpec } from "../resources/expectations.js";

export interface ResourceSections {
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
  /** Customers' queues in the spares of HQoS trees, by name. */
  hqosServices?: Record<string, HqosServiceSpec>;
  /** What traffic must get, by label. */
  expectations?: Record<string, ExpectationSpec>;
}
