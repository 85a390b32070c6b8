import type { Change } from "../../../model/step.js";
import type { Policer } from "../policer.js";

/** A VLAN group while its members or its policers change. The sets hold what is still to do. */
export interface Group {
  readonly number: number;
  readonly members: Set<number>;
  /** How many policers have it. */
  bindings: number;
  readonly leaves: Set<MemberEdit>;
  readonly joins: Set<MemberEdit>;
  readonly unbinds: Set<PolicerEdit>;
  readonly binds: Set<PolicerEdit>;
  /** No policer has had it yet, so it can be defined beforehand with any members. */
  isFresh: boolean;
  /** The members that it had when it got its first policer. */
  firstMembers?: number[];
}

/** The policers that count towards one limit of a port. */
export interface Pool {
  room: number;
  readonly removals: Set<PolicerEdit>;
}

interface EditState {
  /** True if it adds a policer or a member, and false if it removes one. */
  readonly isGain: boolean;
  readonly handovers: Set<Handover>;
  isDone: boolean;
}

export interface PolicerEdit extends EditState {
  readonly change: Change<Policer>;
  readonly policer: Policer;
  readonly group: Group | undefined;
  readonly pool: Pool | undefined;
}

export interface MemberEdit extends EditState {
  readonly group: Group;
  readonly vlan: number;
}

/** One line of a plan. */
export type Edit = PolicerEdit | MemberEdit;

export const isOfPolicer = (edit: Edit): edit is PolicerEdit => "policer" in edit;
export const isOfMember = (edit: Edit): edit is MemberEdit => "vlan" in edit;

/** One policer covering one VLAN, given as the edits that start or end that: the policer's, then the group member's. */
export type Cover = readonly Edit[];

/** Traffic that passes from some policers to others. */
export interface Handover {
  /** The covers that end. Each ends with the first of its edits. */
  readonly old: Cover[];
  /** The covers that begin. Each begins once all of its edits are done. */
  readonly next: Cover[];
}

export const isUntouched = (cover: Cover): boolean => !cover.some(({ isDone }) => isDone);

export function isPending({ old, next }: Handover): boolean {
  return old.some(isUntouched) && next.some((cover) => cover.some(({ isDone }) => !isDone));
}

/** Changing the members of a group that has no policer affects no traffic. */
export const isIdle = (edit: Edit): boolean => isOfMember(edit) && edit.group.bindings === 0;

export function carryOut(edit: Edit): void {
  const { group, isGain } = edit;
  edit.isDone = true;
  if (isOfMember(edit)) {
    const { members, joins, leaves } = edit.group;
    if (isGain) {
      members.add(edit.vlan);
      joins.delete(edit);
    } else {
      members.delete(edit.vlan);
      leaves.delete(edit);
    }
    return;
  }
  if (edit.pool) edit.pool.room += isGain ? -1 : 1;
  edit.pool?.removals.delete(edit);
  if (!group) return;
  if (group.isFresh) group.firstMembers = [...group.members];
  group.isFresh = false;
  group.bindings += isGain ? 1 : -1;
  if (isGain) group.binds.delete(edit);
  else group.unbinds.delete(edit);
}
