import { comparePorts } from "../../schema/ports.js";
import type { Command } from "./command.js";
import type { ObjectKind } from "./object-kind.js";
import type { QosConfig } from "./qos-config.js";

export interface Step {
  readonly summary: string;
  /** The objects that it touches. */
  readonly keys: readonly string[];
  readonly commands: readonly Command[];
  /** Takes the step back, once every later step has been taken back. */
  readonly undo: readonly Command[];
  /** Set where the step interrupts traffic. */
  readonly impact?: string;
}

export interface Change<Value> {
  readonly kind: ObjectKind<Value>;
  readonly key: string;
  readonly from: Value | undefined;
  readonly to: Value | undefined;
}

/** The objects of one kind that differ, port by port. */
export function changesOf<Value>(kind: ObjectKind<Value>, running: QosConfig, desired: QosConfig): Change<Value>[] {
  const portOf = ({ from, to }: Change<Value>): string => kind.port?.((from ?? to) as Value) ?? "0/0";
  const keys = new Set([...running.all(kind), ...desired.all(kind)].map((value) => kind.key(value)));
  return [...keys]
    .map((key) => ({ kind, key, from: running.get(kind, key), to: desired.get(kind, key) }))
    .filter(({ from, to }) => from !== to && kind.commands(from, to).length > 0)
    .sort((left, right) => comparePorts(portOf(left), portOf(right)));
}

export function isRemoval({ to }: Change<unknown>): boolean {
  return to === undefined;
}

export function stepFor<Value>({ kind, key, from, to }: Change<Value>): Step {
  const verb = from === undefined ? "add" : to === undefined ? "remove" : "change";
  return { summary: `${verb} ${key}`, keys: [key], commands: kind.commands(from, to), undo: kind.commands(to, from) };
}

/** Define before binding, and unbind before deleting. */
export function around<Value>(definitions: readonly Change<Value>[], uses: readonly Step[]): Step[] {
  return [
    ...definitions.filter((change) => !isRemoval(change)).map(stepFor),
    ...uses,
    ...definitions.filter(isRemoval).map(stepFor),
  ];
}
