// The options and results of `history`, `rollback`, `unlock` and `forget`.
import type { ApplyOptions, CallOptions, Selection } from "./options.js";
import type { RecordedRun } from "./recorded-run.js";
import type { Result } from "./results.js";

export interface HistoryOptions extends CallOptions, Selection {
  /** Only the run with this ID. */
  readonly run?: string;
  /** Only the changes of the objects whose key or entry has these words, such as `acme` or `VLAN 100 on 1/1`. */
  readonly object?: string;
  /** The most runs to return. Defaults to 20. */
  readonly limit?: number;
}

export interface HistoryResult extends Result {
  /** The newest first, each with only the chosen devices and objects. */
  readonly runs: readonly RecordedRun[];
}

export interface RollbackOptions extends ApplyOptions {
  /** The run to take back. Defaults to the last that was to change one of the chosen routers. */
  readonly run?: string;
  /** A backup of the one chosen router's configuration, whose QoS is restored instead. */
  readonly to?: string;
}

export interface UnlockOptions extends CallOptions {
  /** The run whose locks to break. It must have ended. */
  readonly run?: string;
  readonly message?: string;
}

export interface ForgetOptions extends CallOptions {
  /** The names under which the state knows the routers. */
  readonly devices?: readonly string[];
  readonly message?: string;
}

export interface StateResult extends Result {
  /** The names of the routers that were unlocked or forgotten. */
  readonly devices: readonly string[];
}
