import type { DeviceSpec } from "./device.js";
import type { HqosPolicySpec } from "./hqos.js";
import type { DecodeMapSpec, EncodePolicySpec } from "./maps.js";
import type { PolicyMapSpec, RateLimitSpec } from "./policing.js";
import type { WredProfileSpec } from "./wred.js";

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
  /** Policy maps, by name. */
  policyMaps?: Record<string, PolicyMapSpec>;
  /** Policers, by a label of your choice. */
  rateLimits?: Record<string, RateLimitSpec>;
  /** WRED settings, by a label of your choice. */
  wredProfiles?: Record<string, WredProfileSpec>;
  /** HQoS trees, by name. */
  hqosPolicies?: Record<string, HqosPolicySpec>;
}

/** A router in a policy: the keys of a Device, those of a Profile, and these. */
export interface PolicyDevice extends DeviceSpec, Profile {
  /** The profiles that the device uses. Their QoS comes first, in this order, and then the device's own. */
  profiles?: string[];
  /** Removes QoS that the policy does not declare. */
  prune?: boolean;
}

/** The resource type of each section. The arguments of type X are the definition `XSpec`. */
export const sections = {
  decodeMaps: "DecodeMap",
  encodePolicies: "EncodePolicy",
  policyMaps: "PolicyMap",
  rateLimits: "RateLimit",
  wredProfiles: "WredProfile",
  hqosPolicies: "HqosPolicy",
} as const satisfies Record<keyof Profile, string>;

export type ResourceTypeName = (typeof sections)[keyof Profile];

const singleSections: readonly (keyof Profile)[] = [];

/** Whether a section is for something that a router has once, and so holds one declaration, without a name. */
export function isSingle(section: string): boolean {
  return singleSections.some((single) => single === section);
}
