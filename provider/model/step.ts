import { comparePorts } from "../../schema/values/ports.js";
import type { Command } from "./command.js";
import type { FollowUp, ObjectKind } from "./object-kind.js";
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
  readonly followUp?: FollowUp;
  /** The step affects no traffic, as when it defines something that nothing uses yet. */
  readonly isInert?: boolean;
  /** What its commands do, in their order. */
  readonly changes?: readonly Change<unknown>[];
}

export interface Change<Value> {
  readonly kind: ObjectKind<Value>;
  readonly key: string;
  readonly from: Value | undefined;
  readonly to: Value | undefined;
}

/** Sorts by port, so that each is entered once. Global changes come first, and the order within a port stays. */
export function portByPort<Value>(changes: readonly Change<Value>[]): Change<Value>[] {
  const portOf = ({ kind, from, to }: Change<Value>): string => kind.port?.((from ?? to) as Value) ?? "0/0";
  return changes.toSorted((left, right) => comparePorts(portOf(left), portOf(right)));
}

/** The objects of one kind that differ, port by port. */
export function changesOf<Value>(kind: ObjectKind<Value>, running: QosConfig, desired: QosConfig): Change<Value>[] {
  const changes = desired
    .differencesFrom(running)
    .filter(({ from, to }) => from?.kind === kind || to?.kind === kind)
    .map(({ key }) => ({ kind, key, from: running.get(kind, key), to: desired.get(kind, key) }));
  return portByPort(changes.filter(({ from, to }) => kind.commands(from, to).length > 0));
}

export function isRemoval({ to }: Change<unknown>): boolean {
  return to === undefined;
}

export function summaryOf({ key, from, to }: Change<unknown>): string {
  return `${from === undefined ? "add" : to === undefined ? "remove" : "change"} ${key}`;
}

export function stepFor<Value>(change: Change<Value>): Step {
  const { kind, key, from, to } = change;
  const [commands, undo] = [kind.commands(from, to), kind.commands(to, from)];
  return { summary: summaryOf(change), keys: [key], commands, undo, followUp: kind.followUp, changes: [change] };
}

/** Changes that nothing may come between. */
export function stepForAll(summary: string, changes: readonly Change<unknown>[]): Step {
  return {
    summary,
    keys: [...new Set(changes.map(({ key }) => key))],
    commands: changes.flatMap(({ kind, from, to }) => kind.commands(from, to)),
    undo: changes.toReversed().flatMap(({ kind, from, to }) => kind.commands(to, from)),
    changes,
  };
}

export function definitionStep<Value>(change: Change<Value>): Step {
  return { ...stepFor(change), isInert: !change.from || !change.to };
}

/** The objects of several kinds that differ: port by port, and then in this order. */
export function changesOfAll(kinds: readonly ObjectKind[], running: QosConfig, desired: QosConfig): Change<unknown>[] {
  return portByPort(kinds.flatMap((kind) => changesOf(kind, running, desired)));
}

/** Define before binding, and unbind before deleting. */
export function around<Value>(definitions: readonly Change<Value>[], uses: readonly Step[]): Step[] {
  return [
    ...definitions.filter((change) => !isRemoval(change)).map(definitionStep),
    ...uses,
    ...definitions.filter(isRemoval).map(definitionStep),
  ];
}
