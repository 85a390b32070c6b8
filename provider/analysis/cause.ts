import { toLines } from "../model/command.js";
import type { QosConfig } from "../model/qos-config.js";
import type { Position } from "../../schema/diagnostics/diagnostics.js";

/** The configuration line that explains a result. Without a `line`, a default of the router decided it. */
export interface Cause {
  /** The line as the router would print it. */
  readonly line?: string;
  /** Where the line comes from, in the policy or the running configuration. */
  readonly position?: Position;
  /** Set if the result rests on a rule that no source confirms. It states that rule. */
  readonly unverified?: string;
}

interface Part {
  /** For `Origin.locate`. */
  readonly field?: string;
  /** Chooses among an object's several lines. */
  readonly picks?: (line: string) => boolean;
}

export function causeOf(qos: QosConfig, key: string, { field, picks = () => true }: Part = {}): Cause {
  const object = qos.objects.get(key);
  if (!object) return {};
  const commands = object.kind.commands(undefined, object.value);
  const line = commands.flatMap(({ text }) => text ?? []).find(picks) ?? toLines(commands)[0];
  return { line, position: object.origin?.locate(field) };
}

/** `Service "C1101" of "Acme"`, if a service declares the object. */
export function serviceBehind(qos: QosConfig, key: string): string | undefined {
  const origin = qos.objects.get(key)?.origin;
  return origin?.service && origin.subject;
}

/** `name (first, second)`, with those of the notes that there are. */
export function withNotes(name: string, ...notes: readonly (string | undefined)[]): string {
  const given = notes.filter(Boolean);
  return given.length > 0 ? `${name} (${given.join(", ")})` : name;
}
