import { limits } from "../../../schema/resources/limits.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { QosConfig } from "../../model/qos-config.js";
import {
  type Change,
  changesOf,
  changesOfAll,
  definitionStep,
  isRemoval,
  sortedByPort,
  type Step,
  stepFor,
} from "../../model/step.js";
import { bumKind } from "./bum.js";
import { arpPolicerKind, cpuCopyKind } from "./cpu-policers.js";
import { isPriorityBased, policingModeKind } from "./mode.js";
import { aclSteps } from "./order/acl-steps.js";
import { findEdits } from "./order/find-edits.js";
import { groupSteps } from "./order/group-steps.js";
import { stateAtSwitch } from "./order/mode-switch.js";
import { moveSteps } from "./order/move-steps.js";
import { schedule } from "./order/schedule.js";
import { Timing } from "./order/timing.js";
import { policerKind } from "./policer.js";
import { policyMapKind } from "./policy-map.js";
import { strictAclKind } from "./strict-acl.js";

const portOf = ({ kind, from, to }: Change<unknown>): string | undefined => kind.port?.(from ?? to);

const isOnOnePort = ({ changes = [] }: Step): boolean =>
  changes.every((change) => portOf(change) !== undefined) && new Set(changes.map(portOf)).size === 1;

const byPort = (steps: readonly Step[]): Step[] =>
  sortedByPort(steps, ({ changes }) => changes?.[0] && portOf(changes[0]));

const isRemovalStep = ({ changes = [] }: Step): boolean => changes.every(isRemoval);

interface Stage {
  readonly definitions: readonly Step[];
  readonly uses: readonly Step[];
  readonly cleanUp: readonly Step[];
}

/** The steps of groups and policers, while the policing mode stays as `mode` has it. */
function stage(running: QosConfig, desired: QosConfig, mode: QosConfig, timing: Timing): Stage {
  const changes = changesOf(policerKind, running, desired).filter(({ from, to }) => !(from ?? to)?.acl);
  const inPlace = groupBy(changes, ({ from, to }) => from && to && timing.ofPolicer(from, to));
  const { max } = isPriorityBased(mode) ? limits.policersOfAKind : limits.policersWithoutPriority;
  const comingOrGoing = changes.filter(({ from, to }) => !from || !to);
  const { groups, edits, first, last } = findEdits(comingOrGoing, running, desired, max);
  const moved = [
    ...[...first, ...(inPlace.get("first") ?? [])].map(stepFor),
    ...moveSteps(schedule(edits, timing.blocks)),
  ];

  // Once the members of groups have moved, the rest is done in one visit to each port.
  const visitStart = moved.findLastIndex((step) => !isOnOnePort(step)) + 1;
  const strictness = changesOf(strictAclKind, running, desired).map(stepFor);
  const others = changesOfAll([bumKind, arpPolicerKind, cpuCopyKind], running, desired).map(stepFor);
  const visits = byPort([
    ...strictness.filter(isRemovalStep),
    ...aclSteps(running, desired),
    ...strictness.filter((step) => !isRemovalStep(step)),
    ...(inPlace.get("any") ?? []).map(stepFor),
    ...moved.slice(visitStart),
    ...[...(inPlace.get("last") ?? []), ...last].map(stepFor),
    ...others.filter(isRemovalStep),
    ...others.filter((step) => !isRemovalStep(step)),
  ]);
  return { ...groupSteps(running, desired, groups), uses: [...moved.slice(0, visitStart), ...visits] };
}

function aroundSwitch(running: QosConfig, desired: QosConfig, timing: Timing): Step[] {
  const switches = changesOf(policingModeKind, running, desired).map(stepFor);
  const halfway = switches.length > 0 ? stateAtSwitch(running, desired) : running;
  const before = halfway === running ? undefined : stage(running, halfway, running, timing);
  const { definitions, uses, cleanUp } = stage(halfway, desired, desired, timing);
  return [
    before ? [before.definitions, before.uses, before.cleanUp].flat() : [],
    definitions,
    switches,
    uses,
    cleanUp,
  ].flat();
}

/** Ordered by customer, so that what replaces a policer follows its removal at once: docs/reference/order.md. */
export function policingSteps(running: QosConfig, desired: QosConfig): Step[] {
  const timing = new Timing(running, desired);
  const maps = changesOf(policyMapKind, running, desired);
  const late = maps.filter((change) => timing.ofMap(change) === "last");
  return [
    ...maps.filter((change) => timing.ofMap(change) !== "last").map(definitionStep),
    ...aroundSwitch(running, desired, timing),
    ...[...late.filter((change) => !isRemoval(change)), ...late.filter(isRemoval)].map(definitionStep),
  ];
}
