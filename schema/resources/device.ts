import type { Platform } from "../hardware/catalogue.js";
import type { Ports } from "../values/value-types.js";

/** A router's address and hardware. Passwords come from environment variables, and cannot be set here. */
export interface DeviceSpec extends HardwareSpec {
  /**
   * The host name or IP address, without a user or a port.
   * @syntax host
   * @examples ["pe1.example.net", "192.0.2.1"]
   */
  host?: string;
  /**
   * The SSH port. Defaults to 22.
   * @asType integer
   * @minimum 1
   * @maximum 65535
   */
  port?: number;
  /** The user to log in as. Defaults to `NETIRON_USERNAME`. */
  username?: string;
  /** A private key to log in with. */
  privateKeyFile?: string;
  /** An SSH server through which the router is reached. */
  jumpHost?: JumpHostSpec;
  /** Records the host key of the router, or of its jump host, if it is not known yet. A changed key is always refused. */
  acceptNewHostKey?: boolean;
  /** Also offers the SHA-1 key exchanges, CBC ciphers and DSA host keys that older firmware needs. */
  legacyAlgorithms?: boolean;
  /**
   * How many seconds netiron waits for a silent router before it gives up. Defaults to 60.
   * @minimum 1
   * @maximum 3600
   */
  timeoutSeconds?: number;
  /** With false, changes are not saved to the startup configuration, and a reload loses them. */
  save?: boolean;
  /**
   * When the router may be changed: days, times and a time zone, or a list of such windows. No transaction starts
   * outside it.
   * @examples ["Tue 01:00-04:00 Europe/Amsterdam", "Mon-Thu 23:00-04:00 UTC"]
   */
  window?: string | string[];
  /**
   * A file that says how this router spells its lines, as `netiron selftest --learn` writes it. A relative path starts
   * at the policy file, or at the Pulumi project.
   * @minLength 1
   */
  dialect?: string;
  /** A simulated router, in place of `host`. */
  simulator?: SimulatorSpec;
  /**
   * How many times its speed the peak rates on a port or LAG may add up to, in each direction. Above that, a change
   * that sells more is refused.
   */
  maxOversubscription?: SoldRatio;
  /** The same as `maxOversubscription`, for the committed rates. */
  maxCommittedOversubscription?: SoldRatio;
  /** The limits of single ports, in place of the device's. A key is a port, a range or `lag NAME`. */
  maxOversubscriptionByPort?: Record<string, OversubscriptionSpec>;
}

/**
 * Sold rates over a port's speed. 4 stands for 4:1.
 * @minimum 0.01
 * @maximum 10000
 */
export type SoldRatio = number;

/** How many times its speed one port may be sold. */
export interface OversubscriptionSpec {
  /** The limit on the committed rates. */
  committed?: SoldRatio;
  /** The limit on committed and excess rates together. */
  peak?: SoldRatio;
}

/** An SSH server through which a router is reached. It has its own credentials: netiron never sends it the router's. */
export interface JumpHostSpec {
  /**
   * The host name or IP address, without a user or a port.
   * @syntax host
   * @examples ["bastion.example.net", "192.0.2.9"]
   */
  host: string;
  /**
   * The SSH port. Defaults to 22.
   * @asType integer
   * @minimum 1
   * @maximum 65535
   */
  port?: number;
  /** The user to log in as. Defaults to `NETIRON_JUMP_USERNAME`. */
  username?: string;
  /** A private key to log in with. */
  privateKeyFile?: string;
}

export interface HardwareSpec {
  /**
   * The router's model, so that a policy can be checked offline. When netiron connects, it compares `platform`,
   * `firmware`, `modules` and `lags` with the router.
   */
  platform?: Platform;
  /**
   * The IronWare release, such as `5.6.0b`.
   * @syntax firmware
   * @examples ["5.6.0", "6.0.0"]
   */
  firmware?: string;
  /** The line card in each slot. Give the keyword of its `module` line, or its product name. */
  modules?: Record<string, string>;
  /** The deployed LAGs, by name. */
  lags?: Record<string, LagSpec>;
}

export interface LagSpec {
  /** Every member, the primary port included. */
  ports: Ports[];
  /** The primary port, which takes the QoS of the whole LAG. */
  primary: Ports;
}

export interface SimulatorSpec {
  /** The model to simulate. Defaults to the device's `platform`, or to `mlx` if it has none. */
  platform?: Platform;
  /**
   * The release to simulate. Defaults to the device's `firmware`, or to `5.6.0` if it has none.
   * @syntax firmware
   * @examples ["5.6.0", "6.0.0"]
   */
  firmware?: string;
  /** The line cards by slot. Defaults to the device's `modules`, or to an 8x10G -M in slot 1 and a 24x1G in slot 2. */
  modules?: Record<string, string>;
  /** The file that keeps the simulated router between runs. Without it, every run starts with a new router. */
  stateFile?: string;
  /** A running configuration that a new simulated router starts from, for its VLANs and ACLs. It is never written. */
  config?: string;
  /**
   * Lets you try a new repo before it has the git remote that `state` names. Until then, the state is kept beside
   * `stateFile`. That holds only for a run in which every device has this key.
   */
  trial?: boolean;
}
