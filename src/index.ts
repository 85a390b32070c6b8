export { Device, type DeviceArgs } from "./sdk/device.js";
export { PolicySet, type PolicySetArgs } from "./sdk/policy-set.js";
export {
  DecodeMap,
  type DecodeMapArgs,
  EncodePolicy,
  type EncodePolicyArgs,
  HqosPolicy,
  type HqosPolicyArgs,
  PolicyMap,
  type PolicyMapArgs,
  RateLimit,
  type RateLimitArgs,
  WredProfile,
  type WredProfileArgs,
} from "./sdk/resources.js";
export type { HqosNode, HqosQueue } from "./schema/specs/hqos.js";
export type { DecodeEntry, EncodeEntry } from "./schema/specs/maps.js";
export type { WredThreshold } from "./schema/specs/wred.js";
