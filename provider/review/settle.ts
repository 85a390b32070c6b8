import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import { settleFeatures } from "../features/index.js";
import type { QosConfig } from "../model/qos-config.js";
import type { DeclaredObject } from "./compile.js";
import type { Ownership } from "./ownership.js";

interface Draft {
  readonly declared: Map<string, DeclaredObject>;
  readonly removed: Set<string>;
}

/** Lets the features finish the draft, in place, with what only the router can tell. */
export function settle(
  { declared, removed }: Draft,
  running: QosConfig,
  claimOf: Ownership["claimOf"],
  foreseen: QosConfig | undefined,
): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  settleFeatures({
    running,
    foreseen,
    declared,
    declarationOf: (key) => declared.get(key) ?? claimOf(key),
    isRemoved: (key) => removed.has(key),
    complete: (object, value) => declared.set(object.key, { ...object, value }),
    drop(key) {
      if (!declared.delete(key)) removed.add(key);
    },
    report(code, { origin }, { severity = "error", message, hint, field }) {
      diagnostics.push({ severity, code, message, hint, subject: origin?.subject, position: origin?.locate(field) });
    },
  });
  return diagnostics;
}
