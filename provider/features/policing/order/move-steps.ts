import { rangesOf, expandRange } from "../../../../schema/values/vlans.js";
import { type Change, type Step, stepFor, stepForAll, summaryOf } from "../../../model/step.js";
import { type VlanGroup, vlanGroupKey, vlanGroupKind } from "../vlan-group.js";
import { type Edit, isOfMember, isOfPolicer, type MemberEdit } from "./edits.js";
import type { Move } from "./move.js";

/** It names only the members that come or go, since a large group may change thousands of times. */
function memberChange({ group: { number }, isGain }: MemberEdit, vlans: readonly number[]): Change<VlanGroup> {
  const [without, having] = [
    { group: number, vlans: [] },
    { group: number, vlans },
  ];
  const [from, to] = isGain ? [without, having] : [having, without];
  return { kind: vlanGroupKind, key: vlanGroupKey(number), from, to };
}

function describe(edit: Edit): string {
  if (isOfPolicer(edit)) return summaryOf(edit.change);
  const group = vlanGroupKey(edit.group.number);
  return edit.isGain ? `put VLAN ${edit.vlan} in ${group}` : `take VLAN ${edit.vlan} out of ${group}`;
}

function stepsOf(move: Move): Step[] {
  if (move.every(isOfPolicer) && move.every(({ policer }) => policer.port === move[0]?.policer.port))
    return move.map(({ change }) => stepFor(change));
  const changes = move.map((edit) => (isOfMember(edit) ? memberChange(edit, [edit.vlan]) : edit.change));
  return [stepForAll(move.map(describe).join(", and "), changes)];
}

/** Members that join or leave one group in a row, as ranges. */
function memberStep(first: MemberEdit, vlans: readonly number[]): Step {
  const changes = rangesOf(vlans).map((range) => memberChange(first, expandRange(range)));
  return stepForAll(`change ${vlanGroupKey(first.group.number)}`, changes);
}

/** A move that goes from block to block is one step, so that nothing is sorted into it. */
export function moveSteps(moves: readonly Move[]): Step[] {
  const steps: Step[] = [];
  let run: { first: MemberEdit; vlans: number[] } | undefined;
  for (const move of [...moves, []]) {
    const [member] = move.length === 1 ? move.filter(isOfMember) : [];
    if (run && (member?.group !== run.first.group || member.isGain !== run.first.isGain)) {
      steps.push(memberStep(run.first, run.vlans));
      run = undefined;
    }
    if (member) (run ??= { first: member, vlans: [] }).vlans.push(member.vlan);
    else steps.push(...stepsOf(move));
  }
  return steps;
}
