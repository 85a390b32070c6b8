import { isDeepStrictEqual } from "node:util";
import { expandRange, parseVlanRange } from "../../schema/values/vlans.js";
import { addToGroup } from "../../schema/values/collections.js";
import { toLines } from "../model/command.js";
import { vlanGroupKey, vlanGroupKind } from "../features/policing/index.js";
import type { QosConfig } from "../model/qos-config.js";
import { commandsOf, type Plan } from "./plan.js";

const GROUP_HEADER = /^(no )?rl-vlan-group (\d+)$/;
const MEMBERS = /^(no )?vlan (\d{1,4}(?: to \d{1,4})?)$/;
/** A policer's line up to its numbers or its map. */
const POLICER = /^(no )?(rate-limit (input|output)\b.*?) (?:policy-map \S+|\d+ \d+|\d+(?: shutdown)?)$/;

/** What a script does, without the parts of its order that the router's end state does not depend on. */
class Essence {
  /** The lines whose order among each other counts. */
  readonly sequences = new Map<string, string[]>();
  /** Members may move one by one or in ranges, so only the result counts. Undefined is a group that is deleted. */
  private readonly groups = new Map<number, Set<number> | undefined>();

  constructor(private readonly running: QosConfig) {}

  get changedGroups(): Map<number, Set<number> | undefined> {
    return new Map(
      [...this.groups].filter(([group, members]) => !isDeepStrictEqual(members, this.membersBefore(group))),
    );
  }

  enter(path: readonly string[]): void {
    const group = GROUP_HEADER.exec(path[0] ?? "")?.[2];
    if (group !== undefined) this.membersOf(Number(group));
    else if (!this.sequences.has(path.join("\n"))) this.sequences.set(path.join("\n"), []);
  }

  add(path: readonly string[], line: string): void {
    const [, isDeleted, group] = GROUP_HEADER.exec(path[0] ?? line) ?? [];
    if (isDeleted && this.running.objects.has(vlanGroupKey(Number(group))) && this.isThere(Number(group)))
      this.groups.set(Number(group), undefined);
    else if (path.length === 0 || group === undefined || !this.moveMembers(Number(group), line))
      this.addInOrder(path, line);
  }

  private addInOrder(path: readonly string[], line: string): void {
    const [, isRemoval, match, direction] = POLICER.exec(line) ?? [];
    const subjects = [match ?? (path.length === 0 ? line : "")];
    if (match?.includes(" access-group ") && !isRemoval) subjects.push(`${direction} ACLs`);
    for (const subject of subjects) addToGroup(this.sequences, [...path, "", subject].join("\n"), line);
  }

  /** False for a line that does not change each VLAN that it names, which no release writes. */
  private moveMembers(group: number, line: string): boolean {
    const [, isLeaving, written = ""] = MEMBERS.exec(line) ?? [];
    const [range, members] = [parseVlanRange(written), this.membersOf(group)];
    const vlans = range ? expandRange(range) : [];
    if (vlans.length === 0 || vlans.some((vlan) => members.has(vlan) !== Boolean(isLeaving))) return false;
    for (const vlan of vlans) members[isLeaving ? "delete" : "add"](vlan);
    return true;
  }

  private isThere(group: number): boolean {
    return !this.groups.has(group) || this.groups.get(group) !== undefined;
  }

  private membersBefore(group: number): Set<number> | undefined {
    const vlans = this.running.get(vlanGroupKind, vlanGroupKey(group))?.vlans;
    return vlans && new Set(vlans);
  }

  private membersOf(group: number): Set<number> {
    const members = (this.groups.has(group) ? this.groups.get(group) : this.membersBefore(group)) ?? new Set();
    this.groups.set(group, members);
    return members;
  }
}

function essenceOf(lines: readonly string[], headers: ReadonlySet<string>, running: QosConfig): unknown {
  const essence = new Essence(running);
  const path: string[] = [];
  for (const line of lines) {
    if (line === "exit" && path.length > 0) path.pop();
    else if (headers.has([...path, line].join("\n"))) {
      path.push(line);
      essence.enter(path);
    } else essence.add(path, line);
  }
  return [essence.sequences, essence.changedGroups, path];
}

/** Whether `lines` make the same changes as `steps`, and differ only in their order or in how members are batched. */
export function isReordering(lines: readonly string[], steps: Plan, running: QosConfig): boolean {
  const commands = commandsOf(steps);
  const headers = new Set(commands.flatMap(({ mode }) => mode.map((_, depth) => mode.slice(0, depth + 1).join("\n"))));
  return isDeepStrictEqual(essenceOf(lines, headers, running), essenceOf(toLines(commands), headers, running));
}
