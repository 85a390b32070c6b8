// A run, as `history` returns it.

export interface RecordedObject {
  /** Such as `input policer for VLAN 100 on 1/1`. */
  readonly key: string;
  /** `adopt` is for an object that the router had already, and that the run recorded as ours. */
  readonly action: "add" | "change" | "remove" | "reorder" | "adopt";
  /** Its entry in the policy, such as `RateLimit "acme"`, if that is known. */
  readonly entry?: string;
}

export interface RecordedDevice {
  readonly name: string;
  /** As after `apply`, or `unfinished` if the run is still at work, was killed, or could not record the outcome. */
  readonly status: "applied" | "unchanged" | "skipped" | "undone" | "attention" | "unfinished";
  /** With `undone`: it was changed, and taken back after a failure elsewhere. */
  readonly rolledBack?: boolean;
  readonly objects: readonly RecordedObject[];
  readonly commands: readonly string[];
  readonly undo: readonly string[];
}

export interface RecordedRun {
  /** Its number. Runs are counted from 1. */
  readonly id: string;
  readonly command: "apply" | "rollback" | "unlock" | "forget";
  /** In UTC, as ISO 8601. */
  readonly startedAt: string;
  /** Missing if the run is still at work, was killed, or could not record its end. */
  readonly endedAt?: string;
  readonly user: string;
  /** The commit that the policy's repo was at. `isModified` is set if its YAML or CSV files differed from that. */
  readonly commit?: {
    readonly id: string;
    readonly author: string;
    readonly subject: string;
    readonly isModified?: boolean;
  };
  readonly message?: string;
  /** The overrides that it was given, as flags. */
  readonly overrides?: readonly string[];
  /** The run that a `rollback` took back, or whose lock an `unlock` broke. */
  readonly takesBack?: string;
  /** The codes of the run's errors. */
  readonly errors?: readonly string[];
  readonly devices: readonly RecordedDevice[];
}
