import { addToGroup } from "../../schema/values/collections.js";
import { type Command, toScript } from "../model/command.js";
import { treeBindingKind } from "../features/hqos/index.js";
import type { ObjectKind } from "../model/object-kind.js";
import { type VlanGroup, vlanGroupKey, vlanGroupKind } from "../features/policing/index.js";
import type { QosConfig } from "../model/qos-config.js";
import type { Change } from "../model/step.js";
import { commandsOf, type Plan } from "./plan.js";

/** From this line of the script on, counted from 1. */
interface Turn {
  readonly line: number;
  readonly value: unknown;
}

export const [START, END] = [0, Infinity];

export const memberKey = (group: number, vlan: number): string => `${vlanGroupKey(group)} has ${vlan}`;

const membersOf = (qos: QosConfig): Set<string> =>
  new Set(qos.all(vlanGroupKind).flatMap(({ group, vlans }) => vlans.map((vlan) => memberKey(group, vlan))));

/** What the router holds after each line of a plan's script. */
export class History {
  readonly changes: Change<unknown>[] = [];
  private readonly turns = new Map<string, Turn[]>();

  constructor(
    readonly running: QosConfig,
    steps: Plan,
  ) {
    const lineOf = new Map<Command | undefined, number>();
    toScript(commandsOf(steps)).forEach(({ command }, index) => lineOf.set(command, index + 1));
    for (const { commands, changes = [] } of steps) {
      let next = 0;
      for (const change of changes) {
        const first = next;
        next += changes.length === 1 ? commands.length : change.kind.commands(change.from, change.to).length;
        this.record(change, lineOf.get(commands[first]) ?? START, lineOf.get(commands[next - 1]) ?? START);
      }
    }
  }

  /** The lines at which the object, or the member of a group, changes. */
  linesOf(key: string): number[] {
    return this.turns.get(key)?.map(({ line }) => line) ?? [];
  }

  at<Value>(kind: ObjectKind<Value>, key: string, line: number): Value | undefined {
    const turn = this.turnAt(key, line);
    return turn ? (turn.value as Value | undefined) : this.running.get(kind, key);
  }

  hasMember(group: number, vlan: number, line: number): boolean {
    const key = memberKey(group, vlan);
    return (this.turnAt(key, line)?.value ?? this.running.derive(membersOf).has(key)) === true;
  }

  private turnAt(key: string, line: number): Turn | undefined {
    return this.turns.get(key)?.findLast((turn) => turn.line <= line);
  }

  /** An object counts as gone from the first line of its change to the last. */
  private record(change: Change<unknown>, first: number, last: number): void {
    const { kind, key, from, to } = change;
    // A tree stays bound while its matches and rates change.
    if (kind === treeBindingKind && from && to) return;
    this.changes.push(change);
    if (kind === vlanGroupKind) {
      this.recordMembers(change as Change<VlanGroup>, first, last);
      return;
    }
    if (from) addToGroup(this.turns, key, { line: first, value: undefined });
    if (to) addToGroup(this.turns, key, { line: last, value: to });
  }

  private recordMembers({ from, to }: Change<VlanGroup>, first: number, last: number): void {
    for (const [one, other, turn] of [
      [from, to, { line: first, value: false }],
      [to, from, { line: last, value: true }],
    ] as const) {
      if (!one) continue;
      const shared = new Set(other?.vlans);
      for (const vlan of one.vlans) if (!shared.has(vlan)) addToGroup(this.turns, memberKey(one.group, vlan), turn);
    }
  }
}
