import { groupBy } from "../../../../schema/values/collections.js";
import type { QosConfig } from "../../../model/qos-config.js";
import type { Change } from "../../../model/step.js";
import { type Policer, policerKind } from "../policer.js";
import { vlanGroupKey, vlanGroupKind } from "../vlan-group.js";
import {
  type Cover,
  type Edit,
  type Group,
  type Handover,
  isOfPolicer,
  type MemberEdit,
  type PolicerEdit,
  type Pool,
} from "./edits.js";
import { LONGEST_GAP } from "./move.js";

export interface Work {
  readonly groups: readonly Group[];
  /** Removals of policers, members that leave, members that join, and new policers. */
  readonly edits: readonly Edit[];
  /** Policers of a whole port or queue that take over from many others, and that hand over to many others. */
  readonly first: readonly Change<Policer>[];
  readonly last: readonly Change<Policer>[];
}

const laneOf = ({ port, direction }: Policer): string => `${port} ${direction}`;

const isWide = ({ vlan, vlanGroup, acl }: Policer): boolean => (vlan ?? vlanGroup ?? acl) === undefined;

export function poolKeyOf(policer: Policer): string | undefined {
  const { vlan, acl } = policer;
  return isWide(policer) ? undefined : `${laneOf(policer)} ${acl ? "ACL" : vlan === undefined ? "group" : "VLAN"}`;
}

const byGroup = (qos: QosConfig): Map<number, Policer[]> => groupBy(qos.all(policerKind), ({ vlanGroup }) => vlanGroup);

function groupOf(number: number, running: QosConfig, desired: QosConfig): Group {
  const [from, to] = [running, desired].map((qos) => qos.get(vlanGroupKind, vlanGroupKey(number))?.vlans);
  const bindings = running.derive(byGroup).get(number)?.length ?? 0;
  const members = new Set(bindings > 0 ? (from ?? to) : []);
  // A group that loses its last policer may hand over its members one by one, whatever it is to hold afterwards.
  const wanted = new Set(desired.derive(byGroup).has(number) ? (to ?? from) : []);
  const group: Group = {
    ...{ number, members, bindings, isFresh: bindings === 0 },
    ...{ leaves: new Set(), joins: new Set(), unbinds: new Set(), binds: new Set() },
  };
  const editsFor = (vlans: Set<number>, others: Set<number>, isGain: boolean): MemberEdit[] =>
    [...vlans]
      .filter((vlan) => !others.has(vlan))
      .sort((left, right) => left - right)
      .map((vlan) => ({ group, vlan, isGain, isDone: false, handovers: new Set() }));
  for (const edit of editsFor(members, wanted, false)) group.leaves.add(edit);
  for (const edit of editsFor(wanted, members, true)) group.joins.add(edit);
  return group;
}

function poolsOf(running: QosConfig, desired: QosConfig, capacity: number): Map<string, Pool> {
  const before = groupBy(running.all(policerKind), poolKeyOf);
  return new Map(
    [...groupBy(desired.all(policerKind), poolKeyOf)].map(([key, { length }]) => {
      const held = before.get(key)?.length ?? 0;
      return [key, { room: Math.max(capacity, held, length) - held, removals: new Set() }];
    }),
  );
}

/** The covers that end and that begin, by port and direction, and then by VLAN. */
class Covers {
  readonly lanes = new Map<string, Map<number | undefined, Handover>>();

  add(policer: Policer, vlan: number | undefined, edits: readonly (Edit | undefined)[]): void {
    const cover = edits.filter((edit) => edit !== undefined);
    if (cover.length === 0) return;
    const lane = this.lanes.get(laneOf(policer)) ?? new Map<number | undefined, Handover>();
    const handover = lane.get(vlan) ?? { old: [], next: [] };
    handover[cover[0]?.isGain ? "next" : "old"].push(cover);
    this.lanes.set(laneOf(policer), lane.set(vlan, handover));
  }

  addGroup(group: Group, running: QosConfig, desired: QosConfig): void {
    const wanted = [...group.members, ...[...group.joins].map(({ vlan }) => vlan)];
    const leaving = new Set([...group.leaves].map(({ vlan }) => vlan));
    for (const [qos, vlans, ofPolicers, ofMembers] of [
      [running, [...group.members], group.unbinds, group.leaves],
      [desired, wanted.filter((vlan) => !leaving.has(vlan)), group.binds, group.joins],
    ] as const) {
      const byPolicer = new Map([...ofPolicers].map((edit) => [edit.policer, edit]));
      const byVlan = new Map([...ofMembers].map((edit) => [edit.vlan, edit]));
      for (const policer of qos.derive(byGroup).get(group.number) ?? [])
        for (const vlan of vlans) this.add(policer, vlan, [byPolicer.get(policer), byVlan.get(vlan)]);
    }
  }
}

function link(handover: Handover): void {
  for (const edit of [...handover.old, ...handover.next].flat()) edit.handovers.add(handover);
}

/** The members that stay in a group all have the same handover, which is best looked at once. */
function distinct(handovers: readonly Handover[]): Handover[] {
  const editsOf = (handover: Handover): string | Handover => {
    const edits = [...handover.old, ...handover.next].flat();
    return edits.every(isOfPolicer) ? edits.map(({ change }) => change.key).join() : handover;
  };
  const contested = handovers.filter(({ old, next }) => old.length > 0 && next.length > 0);
  return [...new Map(contested.map((handover) => [editsOf(handover), handover])).values()];
}

/** A policer of a whole port or queue has a share in every VLAN. Gives its edits, unless one move can do the lane. */
function linkLane(lane: ReadonlyMap<number | undefined, Handover>): Edit[] {
  const handovers = [...lane.values()];
  distinct(handovers).forEach(link);
  const wide = lane.get(undefined);
  if (!wide) return [];
  const [old, next] = [handovers.flatMap((each) => each.old), handovers.flatMap((each) => each.next)];
  if (old.length === 0 || next.length === 0) return [];
  const hasGroup = (cover: Cover): boolean => cover.some(({ group }) => group);
  if (old.length + next.length - 1 > LONGEST_GAP || old.some(hasGroup) || next.some(hasGroup))
    return [...wide.old, ...wide.next].flat();
  link({ old, next });
  return [];
}

/** `changes` are the policers without an ACL that come or go. A port holds `capacity` of each kind. */
export function findEdits(
  changes: readonly Change<Policer>[],
  running: QosConfig,
  desired: QosConfig,
  capacity: number,
): Work {
  const hasGroups = [running, desired].some((qos) => qos.objectsOf(vlanGroupKind).length > 0);
  const bound = new Set(hasGroups ? [running, desired].flatMap((qos) => [...qos.derive(byGroup).keys()]) : []);
  const groups = new Map([...bound].map((number) => [number, groupOf(number, running, desired)]));
  const hasRemovals = changes.some(({ from }) => from);
  const pools = hasRemovals ? poolsOf(running, desired, capacity) : undefined;
  const covers = new Covers();

  const ofPolicers = changes.flatMap((change): PolicerEdit[] => {
    const [policer, isGain] = [change.from ?? change.to, change.to !== undefined];
    if (!policer) return [];
    const [group, pool] = [groups.get(policer.vlanGroup ?? NaN), pools?.get(poolKeyOf(policer) ?? "")];
    const edit: PolicerEdit = { change, policer, group, pool, isGain, isDone: false, handovers: new Set() };
    if (!isGain) pool?.removals.add(edit);
    if (group) group[isGain ? "binds" : "unbinds"].add(edit);
    else if (hasRemovals || hasGroups) covers.add(policer, policer.vlan, [edit]);
    return [edit];
  });
  const changing = [...groups.values()].filter(
    ({ leaves, joins, unbinds, binds }) => leaves.size + joins.size + unbinds.size + binds.size > 0,
  );
  for (const group of changing) covers.addGroup(group, running, desired);

  const apart = new Set([...covers.lanes.values()].flatMap(linkLane));
  const [wide, rest] = [ofPolicers.filter((edit) => apart.has(edit)), ofPolicers.filter((edit) => !apart.has(edit))];
  return {
    groups: changing,
    edits: [
      ...rest.filter(({ isGain }) => !isGain),
      ...changing.flatMap(({ leaves }) => [...leaves]),
      ...changing.flatMap(({ joins }) => [...joins]),
      ...rest.filter(({ isGain }) => isGain),
    ],
    first: wide.filter(({ isGain }) => isGain).map(({ change }) => change),
    last: wide.filter(({ isGain }) => !isGain).map(({ change }) => change),
  };
}
