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
  /** It adds a policer or a member, and does not remove one. */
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

/** One policer's hold on a VLAN, as the edits that bear on it: that of the policer first, then that of the member. */
export type Cover = readonly Edit[];

/** Traffic that passes from some policers to others. */
export interface Handover {
  /** Any of its edits ends such a cover. */
  readonly old: Cover[];
  /** Such a cover begins once all of its edits are done. */
  readonly next: Cover[];
}

export const isUntouched = (cover: Cover): boolean => !cover.some(({ isDone }) => isDone);

export function isPending({ old, next }: Handover): boolean {
  return old.some(isUntouched) && next.some((cover) => cover.some(({ isDone }) => !isDone));
}

/** No packet can tell the members of a group without a policer. */
export const isIdle = (edit: Edit): boolean => isOfMember(edit) && edit.group.bindings === 0;

export function carryOut(edit: Edit): void {
  const { group, isGain } = edit;
  edit.isDone = true;
  if (isOfMember(edit)) {
    edit.group.members[isGain ? "add" : "delete"](edit.vlan);
    edit.group[isGain ? "joins" : "leaves"].delete(edit);
    return;
  }
  if (edit.pool) edit.pool.room += isGain ? -1 : 1;
  edit.pool?.removals.delete(edit);
  if (!group) return;
  if (group.isFresh) group.firstMembers = [...group.members];
  group.isFresh = false;
  group.bindings += isGain ? 1 : -1;
  group[isGain ? "binds" : "unbinds"].delete(edit);
}
