import {
  hasFourQueues,
  schedulerKind,
  shapedRate,
  shaperKey,
  shaperKind,
  STRICT_QUEUES_OF_MIXED,
} from "../../features/queueing/index.js";
import { familyIn } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { onPort } from "../../model/scope.js";
import type { Port } from "../../../schema/values/ports.js";
import { causeOf } from "../cause.js";
import { QUEUES } from "../packet.js";
import type { EgressNode, EgressShaper } from "./model.js";

/** The fixed bursts of a port's shapers (pp.130-131). */
export const SHAPER_BURST_BYTES = { port: 10_000, priority: 3072 };

export interface PortContext {
  readonly router: RouterState;
  readonly port: Port;
  /** Collects what had to be assumed. */
  readonly assumed: Set<string>;
}

/** Without `priority`, the shaper of the whole port. */
export function portShaper({ router, port, assumed }: PortContext, priority?: number): EgressShaper | undefined {
  const scope = onPort(port);
  const key = shaperKey({ scope, priority });
  const shaper = router.qos.get(shaperKind, key);
  if (!shaper) return undefined;
  if (familyIn(router.hardware) === "fixed") assumed.add("On a CES or CER, qos shaper is taken to be in bit/s.");
  return {
    rateBps: shapedRate(shaper.bps, scope, router.hardware),
    burstBytes: SHAPER_BURST_BYTES[priority === undefined ? "port" : "priority"],
    cause: causeOf(router.qos, key),
    source: { key },
  };
}

function profileWeights(profile: string, { port, assumed }: PortContext, given?: readonly number[]): readonly number[] {
  assumed.add(
    given
      ? `Profile ${profile} on ${port} is taken to have the weights ${given.join(", ")}, from queue 0.`
      : `No configuration tells the weights of profile ${profile} on ${port}, so they are taken as equal. State them with --weights.`,
  );
  return given ?? [];
}

/** The queues of a port without HQoS, highest first. */
export function portQueues(context: PortContext, givenWeights?: readonly number[]): EgressNode[] {
  const { router, port, assumed } = context;
  const strict = { scope: onPort(port), scheme: "strict", weights: [] } as const;
  const key = schedulerKind.key(strict);
  const { scheme, weights: listed } = router.qos.get(schedulerKind, key) ?? strict;
  const isProfile = scheme !== "strict" && listed.length === 0;
  const weights = isProfile ? profileWeights(scheme, context, givenWeights) : listed.toReversed();
  const isStrict = (queue: number): boolean =>
    scheme === "strict" || (scheme.startsWith("mixed") && STRICT_QUEUES_OF_MIXED.includes(queue));

  const prioritiesEach = hasFourQueues(router.qos) ? 2 : 1;
  if (prioritiesEach > 1)
    assumed.add("With four TM queues, each holds two priorities, and takes the settings of its own number, 0 to 3.");
  const cause = causeOf(router.qos, key);
  return Array.from({ length: QUEUES / prioritiesEach }, (_, queue): EgressNode => {
    return {
      path: `queue ${queue}`,
      role: "queue",
      rank: isStrict(queue) ? queue : 0,
      weight: weights[queue] ?? 1,
      cause,
      shaper: portShaper(context, queue),
      priorities: Array.from({ length: prioritiesEach }, (_, offset) => queue * prioritiesEach + offset),
      queueType: queue,
      children: [],
    };
  }).reverse();
}
