export { Device, type DeviceArgs } from "./device.js";
export { PolicySet, type PolicySetArgs } from "./policy-set.js";
export * from "./resources/classes.generated.js";
export * from "./resources/expectations.js";
export * from "./resources/policing.js";
export type { HqosNode, HqosQueue } from "../schema/resources/hqos.js";
export type { DecodeEntry, EncodeEntry } from "../schema/resources/maps.js";
export type { MulticastBinding } from "../schema/resources/multicast.js";
export type { WredThreshold } from "../schema/resources/wred.js";
