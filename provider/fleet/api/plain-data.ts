import type { Diagnostic, Position } from "../../../schema/diagnostics/diagnostics.js";
import type { Finding } from "./results.js";

/** A result as JSON has it: without the keys that are undefined. `hidden` can be read, and is never listed or printed. */
export function plainData<Visible extends object>(visible: Visible): Visible;
export function plainData<Visible extends object, Hidden extends object>(
  visible: Visible,
  hidden: Hidden,
): Visible & Hidden;
export function plainData(visible: object, hidden: object = {}): object {
  const result = Object.fromEntries(Object.entries(visible).filter(([, value]) => value !== undefined));
  for (const [key, value] of Object.entries(hidden)) Object.defineProperty(result, key, { value });
  return result;
}

export function toFinding({ severity, code, message, hint, device, subject, position }: Diagnostic): Finding {
  const { file, line, column }: Partial<Position> = position ?? {};
  return plainData({ severity, code, message, hint, device, subject, file, line, column }, { position });
}
