import type { WarningCode } from "../diagnostics/codes/index.js";
import type { Resource } from "../resources/area.js";
import type { DeviceSpec } from "../resources/device.js";
import type { MeterSpec } from "../resources/policing.js";
import { resources } from "../resources/registry.js";
import type { ServiceEntrySpec, TariffSpec } from "../resources/services.js";
import type { Described } from "../values/value-types.js";
import type { ServiceSourceSpec } from "./csv/source-spec.js";
import type { ResourceSections } from "./sections.generated.js";

export const POLICY_VERSION = 1;

/** One file of a YAML policy. */
export interface PolicyFile {
  /** The version of this format. */
  version: 1;
  /** Where the command remembers what it has applied. Only one file of a policy may have it. A `PolicySet` ignores it. */
  state?: StateSpec;
  /** Limits beyond which `apply` refuses a change. Only one file of a policy may have it. */
  guards?: GuardsSpec;
  /** The keys of every device that does not set them itself. Maps merge key by key, and a device's list replaces the one here. */
  defaults?: PolicyDevice;
  /** Sets of QoS that devices share, by name. */
  profiles?: Record<string, Profile>;
  /** The routers, by name. */
  devices?: Record<string, PolicyDevice>;
  /** What services get, by name. */
  tariffs?: Record<string, TariffSpec>;
  /** The customers' circuits, by id. */
  services?: Record<string, ServiceEntrySpec>;
  /** CSV files with more services, such as an export from billing. */
  serviceSources?: ServiceSourceSpec[];
}

/** Give either `git` or `folder`. */
export interface StateSpec {
  /**
   * A remote of the policy's git repo, by its name or its URL.
   * @minLength 1
   * @examples ["origin"]
   */
  git?: string;
  /**
   * The branch of that remote that holds the state, and nothing else. Defaults to `netiron-state`.
   * @minLength 1
   */
  branch?: string;
  /**
   * A folder. A relative path starts at the policy file.
   * @minLength 1
   * @examples [".netiron"]
   */
  folder?: string;
}

export interface GuardsSpec {
  /**
   * Refuses a change that lowers a policed or guaranteed rate by more than this percentage. Defaults to 50.
   * @minimum 0
   * @maximum 100
   */
  maxRateCutPercent?: number;
  /**
   * With `serviceSources`: refuses to cease services if more than this many have vanished from the files. Defaults to 1.
   * @asType integer
   * @minimum 0
   * @maximum 1000000
   */
  maxVanishedServices?: number;
}

/** The QoS of a device, or a part of it. */
export interface Profile extends ResourceSections, Described {
  /** The profiles whose QoS comes first, in this order. An entry here can override one of theirs, under the same name. */
  profiles?: string[];
  /**
   * Named rates and bursts for the rows of `rateLimitTables`. Unlike a policy map, a rate profile is not an object on
   * the router.
   */
  rateProfiles?: Record<string, RateProfileSpec>;
}

/** A rate and a burst, or a policy map, under a name. */
export interface RateProfileSpec extends MeterSpec, Described {}

/** A router in a policy. It takes every key of a Device and of a Profile, and also these. */
export interface PolicyDevice extends DeviceSpec, Profile {
  /** For choosing devices with `--label`, such as `role: edge`. */
  labels?: Record<string, string>;
  /** Removes QoS that the policy does not declare. */
  prune?: boolean;
  /** The codes of warnings that are not shown for this device. An error cannot be silenced. */
  silence?: WarningCode[];
}

/** The keys of a profile that hold declarations. */
export type Section = keyof typeof resources;

export type ResourceTypeName = (typeof resources)[Section]["type"] | "Service";

/** The resource type of each section. The arguments of type X are the definition `XSpec`. */
export const sections = Object.fromEntries(
  Object.entries(resources).map(([section, { type }]) => [section, type]),
) as Readonly<Record<Section, ResourceTypeName>>;

const bySection: Readonly<Partial<Record<string, Resource>>> = resources;

/** Whether a section is for something that a router has once, and so holds one declaration, without a name. */
export function isSingle(section: string): boolean {
  return bySection[section]?.isSingle === true;
}
