import { limits } from "../../../schema/resources/limits.js";
import { BITS_PER_KB, BPS_PER_KBPS, formatKbps, parseBurst } from "../../../schema/values/units.js";
import type { QosObject } from "../../model/object-kind.js";
import type { Problem } from "../../model/rule.js";
import type { Settlement } from "../../model/settlement.js";
import type { NodePolicy, NodeShaper } from "./model.js";

const MS_PER_SECOND = 1000;

/** A burst that is written as a time, rounded up to the router's unit. Out of range, it comes with a problem. */
export function timedBurst(time: string, rateKbps: number): { burstKb: number; problem?: Problem } {
  const { min, max } = limits.hqosBurst;
  const bps = rateKbps * BPS_PER_KBPS;
  const exact = Math.ceil(parseBurst(time, bps) / BITS_PER_KB);
  const burstKb = Math.min(Math.max(exact, min), max);
  if (burstKb === exact || bps === 0) return { burstKb };

  const tenthsOfMs = (10 * MS_PER_SECOND * burstKb * BITS_PER_KB) / bps;
  const [bound, round] = exact > max ? (["most", Math.floor] as const) : (["least", Math.ceil] as const);
  const message = `A burst of ${time} at ${String(formatKbps(rateKbps))} comes to ${exact}KB, but an HQoS burst must be ${min}KB to ${max}KB.`;
  return { burstKb, problem: { message, hint: `Write ${burstKb}KB, or at ${bound} ${round(tenthsOfMs) / 10}ms.` } };
}

interface Place {
  readonly path: string;
  /** Undefined if the tree has no such node, which a rule reports. */
  readonly policy: NodePolicy | undefined;
  readonly object: QosObject;
  readonly field: string;
}

/** Works out a burst that has waited for the rate of its node. */
export function withTimedBurst<Node extends NodeShaper>(node: Node, place: Place, settlement: Settlement): Node {
  const { path, policy, object, field } = place;
  if (node.burstTime === undefined) return node;
  const rateKbps = node.rateKbps ?? policy?.rateKbps;
  const { burstKb, problem } = rateKbps === undefined ? {} : timedBurst(node.burstTime, rateKbps);
  if (problem) settlement.report("OUT_OF_RANGE", object, { ...problem, field });
  if (policy && rateKbps === undefined) {
    const message = `The burst is the time ${node.burstTime}, but ${path} has no rate to go with it.`;
    settlement.report("MISSING_KEY", object, { message, hint: "Add the rate, or write a size such as 64KB.", field });
  }
  return { ...node, burstKb, burstTime: undefined };
}
