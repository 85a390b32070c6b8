import { type Diagnostic, messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { RunningConfig } from "../../config/running-config.js";
import type { Link } from "../link.js";

interface Ending {
  readonly warnings: readonly Diagnostic[];
}

/** Read back, and saved unless that was turned off. */
export interface Applied extends Ending {
  readonly status: "applied";
  readonly running: RunningConfig;
}

/** The router is as it was, and nothing was saved. */
export interface Undone extends Ending {
  readonly status: "undone";
  readonly running: RunningConfig;
  readonly failure: Diagnostic;
}

/** The change is neither saved nor undone, or it is not known which. A person has to look. */
export interface Attention extends Ending {
  readonly status: "attention";
  readonly failure: Diagnostic;
  /** What a person has to type. */
  readonly remaining: readonly string[];
  /** The file from which the next run takes the work up. */
  readonly journal?: string;
}

export type Outcome = Applied | Undone | Attention;

export function diagnose(error: unknown): Diagnostic {
  return error instanceof NetironError
    ? error.diagnostic
    : { severity: "error", code: "INTERNAL", message: messageOf(error) };
}

export function needsAttention({ journal }: Link, message: string, remaining: readonly string[]): Attention {
  const file = journal?.exists ? journal.place : undefined;
  const hint = [
    "Check the router, and enter what is still missing of this:",
    ...remaining.map((line) => `    ${line}`),
    ...(file === undefined
      ? []
      : [`  The journal is kept in ${file}, so that the next run can finish or undo the change.`]),
  ].join("\n");
  const failure: Diagnostic = { severity: "error", code: "NEEDS_ATTENTION", message, hint };
  return { status: "attention", remaining, journal: file, failure, warnings: [] };
}
