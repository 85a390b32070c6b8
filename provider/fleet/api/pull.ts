import type { FleetOptions } from "./options.js";
import type { FailedDevice, Finding, Result } from "./results.js";

export interface PullOptions extends Omit<FleetOptions, "prune"> {
  /** Pulls the one chosen device from this running configuration, and connects to nothing. */
  readonly running?: string;
  /** Also takes in the QoS that the policy does not declare, as new entries of the device. */
  readonly unmanaged?: boolean;
  /** Finds and proves the edits, and writes no file. */
  readonly dryRun?: boolean;
}

/** Lines of a policy file that were replaced by others. */
export interface PulledEdit {
  readonly file: string;
  /** Of the edited file. */
  readonly line: number;
  readonly removed: readonly string[];
  readonly added: readonly string[];
}

/** A difference that was not pulled. A diagnostic with the same code and message has the way out. */
export interface NotPulled extends Pick<Finding, "code" | "message"> {
  readonly objects: readonly string[];
  /** The YAML that says what the router has, where that is known. */
  readonly write?: string;
}

export interface PulledDevice {
  readonly name: string;
  /** The objects that the edits make as the router has them. */
  readonly pulled: readonly string[];
  readonly left: readonly NotPulled[];
  /** With `state`: the objects whose change in the policy is still to be applied. */
  readonly pending: readonly string[];
  /** The router's QoS that the policy still does not declare. */
  readonly unmanaged: readonly string[];
}

export interface PullResult extends Result {
  readonly devices: readonly PulledDevice[];
  readonly failed: readonly FailedDevice[];
  readonly edits: readonly PulledEdit[];
  /** The files that now have their edits. None with `dryRun`. */
  readonly written: readonly string[];
}
