import type { Command } from "../command.js";
import type { Feature } from "../feature.js";
import { groupBy } from "../collections.js";
import type { QosConfig } from "../qos-config.js";
import { around, changesOf, isRemoval, type Step, stepFor } from "../step.js";
import { type Policer, policerKind } from "./policer.js";
import { policyMapKind } from "./policy-map.js";
import { policingReaders } from "./read.js";
import { policyMapResource, rateLimitResource } from "./resources.js";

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

export const policing: Feature = {
  ...policingReaders,
  resources: [policyMapResource, rateLimitResource],

  // Removals go first, since a full port has no room for more.
  steps(running, desired) {
    const unordered = changesOf(policerKind, running, desired).filter(
      ({ from, to }) => (from ?? to)?.acl === undefined,
    );
    return around(changesOf(policyMapKind, running, desired), [
      ...unordered.filter(isRemoval).map(stepFor),
      ...aclSteps(running, desired),
      ...unordered.filter((change) => !isRemoval(change)).map(stepFor),
    ]);
  },
};
