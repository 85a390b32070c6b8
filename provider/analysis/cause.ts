import { toLines } from "../model/command.js";
import type { QosConfig } from "../model/qos-config.js";
import type { Position } from "../../schema/diagnostics/diagnostics.js";

/** Why a result is as it is. Without a `line`, a default decided it. */
export interface Cause {
  /** As the router would hold it. */
  readonly line?: string;
  /** In the policy or the running configuration. */
  readonly position?: Position;
  /** The rule that it rests on, where no source confirms that. */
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
