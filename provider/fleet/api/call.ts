import {
  type Diagnostic,
  distinct,
  inReadingOrder,
  isError,
  messageOf,
  NetironError,
} from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import { forgetDialects } from "../../config/dialect/dialect-file.js";
import { isSilencedOn } from "../../review/silence.js";
import { checkOptions, type OptionName } from "./check-options.js";
import { EngineError } from "./engine-error.js";
import type { EngineEvent } from "./events.js";
import type { CallOptions } from "./options.js";
import { toFinding } from "./plain-data.js";
import type { Finding, Result } from "./results.js";

/** One call of the engine: it collects the diagnostics for the result, and tells `onEvent` of them and of progress. */
export class Call {
  private readonly findings: Finding[] = [];
  private readonly devices = new Map<string | undefined, DevicePolicy>();
  private isChangingRouters = false;
  private hasListenerFailed = false;

  constructor(private readonly listener: CallOptions["onEvent"]) {}

  get hasErrors(): boolean {
    return this.findings.some(isError);
  }

  /** The keys that every result has, as they stand now. */
  get result(): Result {
    return { ok: !this.hasErrors, diagnostics: [...this.findings] };
  }

  /** From here on, what is reported of one of these devices heeds its `silence`, and carries its place in the policy. */
  know(devices: readonly DevicePolicy[]): void {
    for (const device of devices) this.devices.set(device.name, device);
  }

  report(diagnostics: readonly Diagnostic[]): void {
    const shown = diagnostics.filter((each) => !isSilencedOn(this.devices.get(each.device), each));
    const fresh = inReadingOrder(distinct(shown)).map((each) => toFinding(this.placed(each)));
    for (const finding of fresh) this.findings.push(finding);
    if (fresh.length > 0) this.emit({ type: "diagnostics", diagnostics: fresh });
  }

  stopIfErrors(): void {
    if (this.hasErrors) throw new EngineError(this.findings);
  }

  /** From here on, a listener that throws only gives a warning. An exception would leave a change half made. */
  beginChanges(): void {
    this.isChangingRouters = true;
  }

  emit(event: EngineEvent): void {
    try {
      const returned = this.listener?.(event);
      if (returned instanceof Promise) returned.catch((error: unknown) => this.warnOfListener(error));
    } catch (error) {
      if (!this.isChangingRouters) throw error;
      this.warnOfListener(error);
    }
  }

  private placed(diagnostic: Diagnostic): Diagnostic {
    const place = this.devices.get(diagnostic.device)?.locate([]);
    return place ? { ...diagnostic, devicePosition: { ...place, excerpt: undefined } } : diagnostic;
  }

  private warnOfListener(error: unknown): void {
    if (this.hasListenerFailed) return;
    this.hasListenerFailed = true;
    const message = `onEvent has thrown, and the call went on: ${messageOf(error)}`;
    this.findings.push(toFinding({ severity: "warning", code: "LISTENER_FAILED", message }));
  }
}

/** Checks the options and does the work. An error that the user can mend becomes an `EngineError`. */
export async function runCall<Options extends CallOptions, Value>(
  options: Options,
  known: readonly (OptionName & keyof Options)[],
  work: (call: Call) => Value | Promise<Value>,
): Promise<Value> {
  const call = new Call(typeof options.onEvent === "function" ? options.onEvent : undefined);
  forgetDialects();
  try {
    checkOptions(options, known);
    return await work(call);
  } catch (error) {
    if (!(error instanceof NetironError)) throw error;
    call.report([error.diagnostic, ...error.others]);
    throw new EngineError(call.result.diagnostics);
  }
}
