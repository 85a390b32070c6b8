import type { RecordedRun } from "./recorded-run.js";
import type { AppliedDevice, ApplyResult, FailedDevice, Finding } from "./results.js";

/** What `onEvent` hears, in the order listed here. A later release may add types, so pass over those you don't know. */
export type EngineEvent =
  /** These are in the result too. They may come at any time. */
  | { readonly type: "diagnostics"; readonly diagnostics: readonly Finding[] }
  /** `rollback` has chosen this run. It has only the routers that the run may have left changed. */
  | { readonly type: "takingBack"; readonly run: RecordedRun }
  /** One more router has been read, or has failed. */
  | {
      readonly type: "read";
      readonly device: string;
      readonly status: "read" | FailedDevice["status"];
      /** @internal */
      readonly isLocked?: boolean;
      readonly number: number;
      readonly total: number;
    }
  /** `show` has read the counters once, and waits to read them again. */
  | { readonly type: "measuring"; readonly seconds: number }
  /** `apply` has read every router, and has sent nothing. */
  | { readonly type: "planned"; readonly result: ApplyResult }
  /** `apply` begins to change these routers. */
  | { readonly type: "rollout"; readonly devices: readonly string[] }
  /** Wave 0 is the canary, which `total` does not count. */
  | { readonly type: "wave"; readonly number: number; readonly total: number; readonly devices: readonly string[] }
  | {
      readonly type: "applying";
      readonly device: string;
      readonly changes: number;
      readonly number: number;
      readonly total: number;
    }
  | { readonly type: "finished"; readonly device: string; readonly status: AppliedDevice["status"] }
  /** The check begins, and then prints these lines. */
  | { readonly type: "check"; readonly devices: readonly string[] }
  | { readonly type: "checkOutput"; readonly line: string }
  | { readonly type: "pause"; readonly seconds: number }
  /** After a failure, these routers are taken back. Each is then `finished` once more. */
  | { readonly type: "rollback"; readonly devices: readonly string[] };
