// What the engine's functions return: the command's JSON, and `ok`. What only the command's views need is left out of
// the published types, and hidden from `JSON.stringify` and `console.log`.
import type { Diagnostic, Position } from "../../../schema/diagnostics/diagnostics.js";
import type { PolicyFile } from "../../../schema/policy/policy-file.js";
import type { RoundedRate } from "../../../schema/values/units.js";

/** An error, a warning or a note. docs/reference/codes.md explains each code. */
export interface Finding extends Pick<Diagnostic, "severity" | "code" | "message" | "hint" | "device" | "subject"> {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** @internal With the text of its line. */
  readonly position?: Position;
  /** @internal */
  readonly devicePosition?: Position;
}

export interface Result {
  /** False if a diagnostic is an error. After `apply`, false unless every chosen router is as the policy says. */
  readonly ok: boolean;
  readonly diagnostics: readonly Finding[];
}

/** A policy as it was when `loadPolicy` read it. */
export interface Policy {
  readonly devices: readonly { readonly name: string; readonly labels: Readonly<Record<string, string>> }[];
  /** The mistakes in its files. `validate` also checks its QoS. */
  readonly diagnostics: readonly Finding[];
}

/** A policy, or the paths of its files and folders. */
export type PolicySource = Policy | string | readonly string[];

/** A plan file, as `loadPlan` read it. */
export interface SavedPlan {
  readonly file: string;
  readonly devices: readonly Pick<DevicePlan, "name" | "commands" | "undo">[];
}

export interface PlanStep {
  readonly summary: string;
  /** Set where the step interrupts traffic. */
  readonly impact?: string;
  /** What a person still has to do, such as `a reload`. */
  readonly takesEffectAfter?: string;
  /** With `state`: whether the policy has changed since it was last applied, or the router has, or both. */
  readonly cause?: "policy" | "drift" | "both";
  /**
   * The service whose object it is, such as `Service "C1101" of "Acme"`. With `state`, a removal also has any other entry
   * that had declared the object, such as `RateLimit "acme"`.
   */
  readonly entry?: string;
}

/** What a plan does to one service on one router. To know a ceased service's name, it needs `state`. */
export interface ServiceChange {
  readonly id: string;
  readonly customer?: string;
  /** `move` is within the router. A service that goes to another is ceased on this one, and added there. */
  readonly action: "add" | "change" | "move" | "cease";
  /** `VLAN 100 on 1/1` */
  readonly place: string;
  readonly movedFrom?: string;
  /** The one that holds afterwards. */
  readonly tariff?: string;
  /** The end of that tariff, if it is a temporary one. */
  readonly until?: string;
  /** The temporary tariff whose end is the reason for the change. */
  readonly endedTariff?: string;
  /** `input 100 Mbit/s to 200 Mbit/s` */
  readonly limits: string;
}

export interface DevicePlan {
  readonly name: string;
  /** The lines to type, from global configuration mode and back to it. */
  readonly commands: readonly string[];
  /** The lines that take them back. */
  readonly undo: readonly string[];
  readonly steps: readonly PlanStep[];
  /** Missing if the plan touches no service. */
  readonly services?: readonly ServiceChange[];
  /** What changes for traffic: its class, its marks and its rates. */
  readonly effects: readonly { readonly kind: "class" | "mark" | "rate" | "assumption"; readonly message: string }[];
  /** The traffic that is exposed for some lines during the change. */
  readonly gaps: readonly {
    readonly traffic: string;
    readonly port: string;
    readonly state: "unpoliced" | "at rate 0" | "without HQoS";
    readonly lines: number;
  }[];
  /** The commands whose spelling no source confirms. */
  readonly unverified: readonly string[];
  /** The router's QoS that the policy does not declare, and that the plan leaves alone. */
  readonly unmanaged: readonly string[];
  /** @internal */
  readonly shown: {
    /** Where the policy has the device. */
    readonly position: Position;
    /** An interrupted run may have left nothing to do but the save. */
    readonly isPending: boolean;
    /** Indented, and with unverified spellings marked. */
    readonly commands: readonly string[];
    readonly undo: readonly string[];
    readonly gaps: readonly string[];
    readonly rounded: readonly RoundedRate[];
    /** What the steps and effects do not tell. Missing from the shard of a release that did not work it out. */
    readonly risks?: {
      /** Of the rate that falls most. */
      readonly cutPercent: number;
      readonly isDeepCut: boolean;
      readonly handChanges: number;
      readonly liftsLimit: boolean;
      readonly addsLimit: boolean;
      readonly raisesLimit: boolean;
    };
  };
}

/** A device without a plan. Its diagnostics say why. */
export interface FailedDevice {
  readonly name: string;
  readonly status: "unreachable" | "refused";
  /** @internal It counts as unreachable because another run holds it. */
  readonly isLocked?: boolean;
}

export interface PlanResult extends Result {
  readonly devices: readonly DevicePlan[];
  readonly failed: readonly FailedDevice[];
}

export interface DriftResult extends PlanResult {
  /** The names of the routers that differ from the policy. */
  readonly drifted: readonly string[];
}

export interface AppliedDevice extends DevicePlan {
  /**
   * - `applied`: changed and read back.
   * - `unchanged`: it already matched.
   * - `skipped`: not begun.
   * - `undone`: the change failed, and the router is as it was.
   * - `attention`: a person has to look. See `remaining`.
   */
  readonly status: "applied" | "unchanged" | "skipped" | "undone" | "attention";
  /** With `applied`: whether the change was saved. */
  readonly saved?: boolean;
  /** With `attention`: the lines that a person has to check and type. One that starts with `!` is a note. */
  readonly remaining?: readonly string[];
  /** With `attention`: the file from which the next run takes the work up. */
  readonly journal?: string;
  /** With `undone`: it was changed, and `onFailure: "rollback"` has taken that back. */
  readonly rolledBack?: boolean;
  /** The objects that `skipUnreadable` left out, or whose removal waited for another router that then failed. */
  readonly skipped?: readonly string[];
  /** @internal For the recap before the question. */
  readonly intent: { readonly removals: number; readonly saves: boolean };
}

export interface ApplyResult extends Result {
  /** With `state`: the ID under which the run is recorded. Missing if there was nothing to record. */
  readonly run?: string;
  readonly devices: readonly AppliedDevice[];
  readonly failed: readonly FailedDevice[];
  /** @internal Why no router was begun. */
  readonly stoppedBy?: "errors" | "unreachable" | "answer";
}

export interface RenderResult extends Result {
  readonly devices: readonly { readonly name: string; readonly configuration: readonly string[] }[];
}

export interface ImportResult extends Result {
  readonly policy: PolicyFile;
  /** The same policy as a file's text. */
  readonly yaml: string;
}
