import type { Diagnostic, Position } from "../../../schema/diagnostics/diagnostics.js";
import { safeExcerpt } from "../../../schema/diagnostics/format-diagnostic.js";
import type { Finding } from "./results.js";

/** A result as JSON has it: without the keys that are undefined. `hidden` can be read, and is never listed or printed. */
export function plainData<Visible extends object>(visible: Visible): Visible;
export function plainData<Visible extends object, Hidden extends object>(
  visible: Visible,
  hidden: Hidden,
): Visible & Hidden;
export function plainData(visible: object, hidden: object = {}): object {
  const result: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(visible)) if (value !== undefined) result[key] = value;
  for (const [key, value] of Object.entries(hidden)) Object.defineProperty(result, key, { value });
  return result;
}

/** For an argument, which its caller may change while the call still runs. Functions and signals stay themselves. */
export function copied<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(copied) as Value;
  if (typeof value !== "object" || value === null || value instanceof AbortSignal) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, copied(each)])) as Value;
}

/** An excerpt may be the very line that holds a password, and results end up in logs and in a pipeline's artifacts. */
export function withSafeExcerpt({ file, line, column, excerpt }: Position): Position {
  return { file, line, column, excerpt: excerpt && safeExcerpt(excerpt) };
}

export function toFinding({
  severity,
  code,
  message,
  hint,
  device,
  subject,
  position,
  devicePosition,
}: Diagnostic): Finding {
  const { file, line, column }: Partial<Position> = position ?? {};
  return plainData(
    { severity, code, message, hint, device, subject, file, line, column },
    { position: position && withSafeExcerpt(position), devicePosition },
  );
}
