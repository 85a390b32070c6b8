import { groupBy } from "../../../../schema/values/collections.js";
import {
  type Cover,
  type Edit,
  type Handover,
  isIdle,
  isOfMember,
  isOfPolicer,
  isPending,
  isUntouched,
} from "./edits.js";

/** The most lines from the one that takes a VLAN's policer to the one that gives it the next. */
export const LONGEST_GAP = 8;

/**
 * Edits that are typed in a row: those that affect no traffic, then those that end a cover, then those that begin one.
 */
export type Move = readonly Edit[];

/** Whether a group that comes or goes does so with all of its members, or with one. */
export type Grain = "group" | "member";

function rankOf(edit: Edit): number {
  if (isIdle(edit)) return 0;
  if (isOfMember(edit)) return edit.isGain ? 3 : 2;
  return edit.isGain ? 4 : 1;
}

const placeOf = (edit: Edit): string | number => (isOfMember(edit) ? edit.group.number : edit.policer.port);

function inOrder(edits: Iterable<Edit>): Move {
  const sorted = [...edits].sort((left, right) => rankOf(left) - rankOf(right));
  return [...groupBy(sorted, rankOf).values()].flatMap((alike) => [...groupBy(alike, placeOf).values()].flat());
}

/** Going from one block to another takes two lines. */
function gapOf(move: Move): number {
  const places = move.filter((edit) => !isIdle(edit)).map(placeOf);
  return places.length - 1 + 2 * places.filter((place, index) => index > 0 && place !== places[index - 1]).length;
}

/** A group without a policer gets its members just before it gets one. */
function withMembers(edit: Edit, grain: Grain): Edit[] {
  const { group } = edit;
  if (isOfMember(edit) || !edit.isGain || group?.bindings !== 0) return [edit];
  return [edit, ...group.leaves, ...(grain === "group" ? group.joins : [])];
}

/** The edit, whatever it overlaps. */
export const moveAlone = (edit: Edit): Move => inOrder(withMembers(edit, "group"));

function disturbs(edit: Edit, { old, next }: Handover, move: ReadonlySet<Edit>): boolean {
  return edit.isGain
    ? next.some((cover) => cover.includes(edit) && cover.every((each) => each.isDone || move.has(each)))
    : old.some((cover) => cover.includes(edit) && isUntouched(cover));
}

/** A group's last member cannot leave while it has a policer. */
function endOf(cover: Cover, grain: Grain): Edit | undefined {
  return cover.at(grain === "member" && cover[0]?.group?.members.size !== 1 ? -1 : 0);
}

/**
 * The edit with all that must go with it, so that no VLAN is left without a policer, and none has the old and the new
 * at once. Undefined if that leaves a VLAN waiting too long.
 */
export function moveAround(seed: Edit, grain: Grain): Move | undefined {
  const edits = new Set<Edit>();
  let felt = 0;
  const take = (edit: Edit | undefined): void => {
    if (!edit || edit.isDone || edits.has(edit)) return;
    if (!isIdle(edit)) felt += 1;
    for (const each of withMembers(edit, grain)) edits.add(each);
  };
  take(seed);
  for (const edit of edits) {
    for (const handover of edit.handovers) {
      if (!isPending(handover)) edit.handovers.delete(handover);
      else if (disturbs(edit, handover, edits)) {
        for (const cover of handover.old)
          if (isUntouched(cover) && !cover.some((each) => edits.has(each))) take(endOf(cover, grain));
        handover.next.flat().forEach(take);
        if (felt - 1 > LONGEST_GAP) return undefined;
      }
    }
  }
  const move = inOrder(edits);
  return gapOf(move) <= LONGEST_GAP ? move : undefined;
}

const countOf = (edits: readonly Edit[], isGain: boolean): number =>
  edits.filter((edit) => edit.isGain === isGain).length;

/** No port holds too many policers, and no group with a policer is empty. */
export function isValid(move: Move): boolean {
  for (const [{ room }, edits] of groupBy(move.filter(isOfPolicer), ({ pool }) => pool))
    if (countOf(edits, true) - countOf(edits, false) > room) return false;
  for (const [{ members, bindings, joins }, edits] of groupBy(move, ({ group }) => group)) {
    const [ofPolicers, ofMembers] = [edits.filter(isOfPolicer), edits.filter(isOfMember)];
    const staying = members.size - countOf(ofMembers, false);
    if (staying === 0 && members.size > 0 && bindings > countOf(ofPolicers, false)) return false;
    // Nothing is gained by waiting for members that never come.
    if (joins.size > 0 && staying + countOf(ofMembers, true) === 0 && countOf(ofPolicers, true) > 0) return false;
  }
  return true;
}
