import type { QosConfig } from "../../../model/qos-config.js";
import { type Change, definitionStep, type Step, stepFor } from "../../../model/step.js";
import { type VlanGroup, vlanGroupKey, vlanGroupKind } from "../vlan-group.js";
import type { Group } from "./edits.js";

const hasLines = ({ kind, from, to }: Change<VlanGroup>): boolean => kind.commands(from, to).length > 0;

/** A line that cannot be read may have bound these groups, so a VLAN still leaves one before it joins another. */
function leavingFirst(changes: readonly Change<VlanGroup>[]): Change<VlanGroup>[] {
  const halves = changes.map((change): [Change<VlanGroup>[], Change<VlanGroup>[]] => {
    const { from, to } = change;
    const wanted = new Set(to?.vlans);
    const staying = from && { ...from, vlans: from.vlans.filter((vlan) => wanted.has(vlan)) };
    return staying?.vlans.length ? [[{ ...change, to: staying }], [{ ...change, from: staying }]] : [[], [change]];
  });
  return [...halves.flatMap(([leaving]) => leaving), ...halves.flatMap(([, joining]) => joining)].filter(hasLines);
}

/** What happens to groups while no policer has them: before the moves, and after. `moved` is as the moves left it. */
export function groupSteps(
  running: QosConfig,
  desired: QosConfig,
  moved: readonly Group[],
): { definitions: Step[]; cleanUp: Step[] } {
  const byKey = new Map(moved.map((group) => [vlanGroupKey(group.number), group]));
  const keys = new Set([running, desired].flatMap((qos) => qos.objectsOf(vlanGroupKind).map(({ key }) => key)));
  const [before, after]: [Change<VlanGroup>[], Change<VlanGroup>[]] = [[], []];
  for (const key of keys) {
    const [from, to, group] = [running.get(vlanGroupKind, key), desired.get(vlanGroupKind, key), byKey.get(key)];
    const change = { kind: vlanGroupKind, key, from, to };
    if (!group || !(from ?? group.firstMembers)) (to ? before : after).push(change);
    else {
      if (group.firstMembers) before.push({ ...change, to: { group: group.number, vlans: group.firstMembers } });
      after.push({ ...change, from: { group: group.number, vlans: [...group.members] } });
    }
  }
  return {
    definitions: leavingFirst(before).map(definitionStep),
    cleanUp: after.filter(hasLines).map((change) => ({ ...stepFor(change), isInert: true })),
  };
}
