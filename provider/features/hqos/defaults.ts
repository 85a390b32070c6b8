import { limits } from "../../../schema/resources/limits.js";
import type { SchedulerType } from "../../../schema/resources/hqos.js";

// What a spec may leave out. The compiler fills these in, and the importer leaves them out again.

export const OTHER_FLOW = "other";

/** The spares of a group share one policy, which is named as if for a flow of this name. */
export const SPARE_POLICY = "spare";

/** How `group` names the root, whose path is empty. */
export const ROOT_GROUP = ".";

export const DEFAULT_MIN_SPARES = 2;

export const defaultQueueFlow = (queue: number): string => `q${queue}`;

export const defaultPolicyName = (parent: string, flow: string): string => `${parent}-${flow}`;

/** Customers share fairly, since under a strict parent one could starve the next. */
export const DEFAULT_GROUP_SCHEDULER: SchedulerType = "weighted";

export function defaultQueueScheduler(queues: readonly { readonly weight?: number }[]): SchedulerType {
  return queues.some(({ weight }) => weight !== undefined) ? "weighted" : "strict";
}

/** An object lists keys of digits first, in ascending order, however they were written. */
export const losesItsPlace = (flow: string): boolean => /^\d+$/.test(flow);

/** Fills the gaps with the highest inputs that are free. */
export function assignInputs(chosen: readonly (number | undefined)[]): (number | undefined)[] {
  const all = Array.from({ length: limits.hqosInput.max + 1 }, (_, input) => input);
  const free = all.filter((input) => !chosen.includes(input));
  return chosen.map((input) => input ?? free.pop());
}
