import type { CallOptions, ConnectionOptions, FileOptions } from "./options.js";
import type { Result } from "./results.js";

/** `platform` holds for the backups of its family that name none. The connection options are written to the policy. */
export interface ImportFleetOptions
  extends CallOptions, FileOptions, Pick<ConnectionOptions, "jumpHost" | "legacyAlgorithms"> {
  /** The folder to write the policy to. Without it, nothing is written. */
  readonly out?: string;
}

export interface ImportedDevice {
  readonly name: string;
  /** The path of its backup. */
  readonly backup: string;
  /** Its file, within the policy's folder. */
  readonly file: string;
  readonly profiles: readonly string[];
}

/** An entry of a profile that some routers have otherwise, or not at all. */
export interface Difference {
  /** Such as `policy map GOLD`. */
  readonly subject: string;
  readonly profile: string;
  /** The devices that have it just as the profile does. */
  readonly agreeing: readonly string[];
  /** The others, with those that are alike together. `has` is such as `120Mbps`, and is missing if they lack the entry. */
  readonly differing: readonly { readonly devices: readonly string[]; readonly has?: string }[];
}

/** `ok` is false if a backup is left out. The others are imported all the same. */
export interface ImportFleetResult extends Result {
  /** The policy. Each path is within its folder. */
  readonly files: readonly { readonly path: string; readonly text: string }[];
  readonly devices: readonly ImportedDevice[];
  readonly profiles: readonly { readonly name: string; readonly file: string; readonly devices: readonly string[] }[];
  readonly differences: readonly Difference[];
  /** The paths of the backups that are left out. The diagnostics say why. */
  readonly failed: readonly string[];
}
