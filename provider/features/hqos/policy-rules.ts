import { limits } from "../../../schema/resources/limits.js";
import { outsideLimit, unused } from "../../model/common-rules.js";
import type { Rule } from "../../model/rule.js";
import { familyIn } from "../../model/hardware.js";
import {
  depthOf,
  type Flow,
  flowField,
  flowsOf,
  type NodePolicy,
  hqosPolicyKey,
  ROOT_LEVEL,
  type Scheduler,
  SERVICE_LEVEL,
} from "./model.js";
import { findPolicy } from "./tree.js";

const platformLacksHqos: Rule<NodePolicy> = {
  code: "UNSUPPORTED_PLATFORM",
  *check({ name }, { hardware, qos }) {
    // A tree is checked once, at its root, for all of its policies.
    if (familyIn(hardware) !== "fixed" || qos.referrers(hqosPolicyKey(name)).some(({ kind }) => !kind.isBinding))
      return;
    yield {
      message: "HQoS needs an 8x10G module in an MLX or XMR, which a CES or CER does not take (QoS guide p.172).",
      hint: "Remove it from this device.",
    };
  },
};

const shaperIsOutOfRange: Rule<NodePolicy> = {
  code: "OUT_OF_RANGE",
  *check({ rateKbps, burstKb }) {
    yield* outsideLimit(rateKbps, limits.hqosRate, "rate");
    yield* outsideLimit(burstKb, limits.hqosBurst, "burst");
  },
};

const childIsAtWrongLevel: Rule<NodePolicy> = {
  code: "HQOS_LEVELS",
  *check(policy, { qos }) {
    const level = depthOf(policy);
    for (const flow of flowsOf(policy)) {
      const child = findPolicy(qos, flow.child);
      if (!child || (depthOf(child) > level && (level === SERVICE_LEVEL) === !child.scheduler)) continue;
      const found = child.scheduler ? `a level-${child.scheduler.level} scheduler` : "a queue";
      yield {
        message: `${policy.name} is at level ${level}, and its flow ${flow.name} is ${found}.`,
        hint: "Levels go down from 0 to 3, and only level 3 has queues.",
        field: flowField(flow.name),
      };
    }
  },
};

const inputIsTaken: Rule<NodePolicy> = {
  code: "HQOS_INPUT_TAKEN",
  *check(policy) {
    const flows = flowsOf(policy);
    for (const flow of flows) {
      const first = flows.find(({ input, name }) => input === flow.input || name === flow.name);
      if (!first || first === flow) continue;
      const shared = first.name === flow.name ? "name" : `input, ${flow.input}`;
      const message = `In ${policy.name}, flows ${first.name} and ${flow.name} have the same ${shared}.`;
      yield { message, hint: "Give each flow its own name and input.", field: flowField(flow.name) };
    }
  },
};

/** A service's mixed scheduler has one strict input, the other-traffic one three (pp.206, 210). */
export function isStrictInput({ type, level, isOther, flows }: Scheduler, { input }: Flow): boolean {
  if (type !== "mixed") return type === "strict";
  const hasEightQueues = isOther || flows.some((flow) => flow.input > 3);
  return level === SERVICE_LEVEL && input >= (hasEightQueues ? 5 : 3);
}

const weightIsOnStrictInput: Rule<NodePolicy> = {
  code: "HQOS_WEIGHT_ON_STRICT",
  *check({ name, scheduler }) {
    if (!scheduler) return;
    for (const flow of scheduler.flows.filter((each) => each.weight !== undefined && isStrictInput(scheduler, each))) {
      const message = `In ${name}, flow ${flow.name} has a weight, but the ${scheduler.type} scheduler serves it strictly.`;
      yield { message, hint: "Remove the weight, or use a weighted scheduler.", field: flowField(flow.name) };
    }
  },
};

const mixedIsAboveServices: Rule<NodePolicy> = {
  code: "HQOS_MIXED_GROUP",
  *check({ name, scheduler }) {
    if (scheduler?.type !== "mixed" || scheduler.level === SERVICE_LEVEL) return;
    const message = `${name} is a mixed scheduler at level ${scheduler.level}. Which of its inputs are strict is not known.`;
    yield { severity: "warning", message, hint: "Prefer strict or weighted above the services.", field: "scheduler" };
  },
};

const policyIsUnbound: Rule<NodePolicy> = {
  code: "NO_EFFECT",
  *check({ name, scheduler }, { qos }) {
    if (scheduler?.level !== ROOT_LEVEL || qos.referrers(hqosPolicyKey(name)).length > 0) return;
    yield {
      severity: "warning",
      message: `HQoS policy ${name} does nothing until a port is bound to it.`,
      hint: "Bind it, or remove it.",
    };
  },
};

const templateIsUnused: Rule<NodePolicy> = {
  code: "UNUSED",
  check: (policy, router) =>
    depthOf(policy) === ROOT_LEVEL ? [] : unused(hqosPolicyKey(policy.name), router, "a tree"),
};

const strictQueueIsUnshaped: Rule<NodePolicy> = {
  code: "STRICT_UNSHAPED",
  *check({ name, scheduler }, { qos }) {
    if (scheduler?.type !== "mixed" || scheduler.flows.every((flow) => isStrictInput(scheduler, flow))) return;
    for (const flow of scheduler.flows.filter((each) => isStrictInput(scheduler, each))) {
      const queue = findPolicy(qos, flow.child);
      if (!queue || queue.rateKbps !== undefined) continue;
      const message = `In ${name}, queue ${flow.input} is served strictly and has no shaper, so it can starve the weighted ones.`;
      yield { severity: "warning", message, hint: "Give it a rate.", field: flowField(flow.name) };
    }
  },
};

export const policyRules: readonly Rule<NodePolicy>[] = [
  platformLacksHqos,
  shaperIsOutOfRange,
  childIsAtWrongLevel,
  inputIsTaken,
  weightIsOnStrictInput,
  mixedIsAboveServices,
  policyIsUnbound,
  templateIsUnused,
  strictQueueIsUnshaped,
];
