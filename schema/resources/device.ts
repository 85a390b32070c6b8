import type { Platform } from "../hardware/catalogue.js";
import type { Ports } from "../values/value-types.js";

/** A router: how to reach it, and what it is made of. Credentials come from the environment, never from here. */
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
   * How long the router may stay silent before it counts as gone. Defaults to 60.
   * @minimum 1
   * @maximum 3600
   */
  timeoutSeconds?: number;
  /** With false, changes are not saved to the startup configuration, and a reload loses them. */
  save?: boolean;
  /**
   * A file that says how this router spells its lines, as `netiron selftest --learn` writes it. A relative path starts
   * at the policy file, or at the Pulumi project.
   * @minLength 1
   */
  dialect?: string;
  /** A simulated router, in place of `host`. */
  simulator?: SimulatorSpec;
}

/** Its credentials are its own: the router's are never offered to it. */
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
  /** For checks without a router. A live run compares it with the router, as it does `firmware`, `modules` and `lags`. */
  platform?: Platform;
  /**
   * The IronWare release, such as `5.6.0b`.
   * @syntax firmware
   * @examples ["5.6.0", "6.0.0"]
   */
  firmware?: string;
  /** The line cards by slot, by the keyword of their `module` line or by product name. */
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
  /** Defaults to the device's, else to `mlx`. */
  platform?: Platform;
  /**
   * Defaults to the device's, else to `5.6.0`.
   * @syntax firmware
   * @examples ["5.6.0", "6.0.0"]
   */
  firmware?: string;
  /** The line cards by slot. Defaults to the device's, else to an 8x10G -M in slot 1 and a 24x1G in slot 2. */
  modules?: Record<string, string>;
  /** The file that keeps the simulated router between runs. Without it, every run meets a new router. */
  stateFile?: string;
}
