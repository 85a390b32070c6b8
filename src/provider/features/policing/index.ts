import { groupBy } from "../collections.js";
import type { Command } from "../command.js";
import type { Feature } from "../feature.js";
import { QosConfig } from "../qos-config.js";
import { around, changesOf, changesOfAll, isRemoval, type Step, stepFor } from "../step.js";
import { bumKind, bumResource } from "./bum.js";
import { type Policer, policerKind } from "./policer.js";
import { policyMapResource } from "./policy-map-resource.js";
import { policyMapKind } from "./policy-map.js";
import { rateLimitResource } from "./rate-limit-resource.js";
import { policingReaders } from "./read.js";
import { arpPolicerKind, cpuCopyKind, priorityPolicingKind, settingResources, strictAclKind } from "./settings.js";
import { vlanGroupKind, vlanGroupResource } from "./vlan-group.js";

const isSame = (left: Policer | undefined, right: Policer | undefined): boolean =>
  policerKind.commands(left, right).length === 0;

/** A new ACL policer always goes to the end, so all that belongs behind it is removed and entered again. */
function rearrange(from: readonly Policer[], to: readonly Policer[]): Command[] {
  let kept = 0;
  const removed = from.filter((policer) => {
    const stays = isSame(policer, to[kept]);
    if (stays) kept += 1;
    return !stays;
  });
  return [
    ...removed.toReversed().flatMap((policer) => policerKind.commands(policer, undefined)),
    ...to.slice(kept).flatMap((policer) => policerKind.commands(undefined, policer)),
  ];
}

function aclSteps(running: QosConfig, desired: QosConfig): Step[] {
  const listsOf = (qos: QosConfig): Map<string, Policer[]> =>
    groupBy(qos.all(policerKind), (policer) => policerKind.sequence?.(policer));
  const [before, after] = [listsOf(running), listsOf(desired)];
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((sequence) => {
    const [from, to] = [before.get(sequence) ?? [], after.get(sequence) ?? []];
    const commands = rearrange(from, to);
    const keys = [...new Set([...from, ...to].map((policer) => policerKind.key(policer)))];
    const verb = from.length === 0 ? "add" : to.length === 0 ? "remove" : "change";
    return commands.length === 0 ? [] : { summary: `${verb} ${sequence}`, keys, commands, undo: rearrange(to, from) };
  });
}

function policerSteps(running: QosConfig, desired: QosConfig): Step[] {
  const unordered = changesOf(policerKind, running, desired).filter(({ from, to }) => !(from ?? to)?.acl);
  return [...aclSteps(running, desired), ...unordered.map(stepFor)];
}

export const policing: Feature = {
  ...policingReaders,
  resources: [policyMapResource, vlanGroupResource, rateLimitResource, bumResource, ...settingResources],

  // Removals go first: a full port has no room for more, and some policers exclude others.
  steps(running, desired) {
    const thinned = new QosConfig(new Map([...running.objects].filter(([key]) => desired.objects.has(key))));
    const settings = changesOfAll([bumKind, strictAclKind, arpPolicerKind, cpuCopyKind], running, desired);
    return around(changesOfAll([policyMapKind, vlanGroupKind], running, desired), [
      ...settings.filter(isRemoval).map(stepFor),
      ...policerSteps(running, thinned),
      ...changesOf(priorityPolicingKind, running, desired).map(stepFor),
      ...policerSteps(thinned, desired),
      ...settings.filter((change) => !isRemoval(change)).map(stepFor),
    ]);
  },
};
