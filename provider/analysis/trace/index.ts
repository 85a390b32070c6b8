import { excessActions } from "../../features/policing/index.js";
import type { RouterState } from "../../model/router.js";
import type { Direction } from "../../../schema/resources/policing.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import { formatBytes } from "../../../schema/values/units.js";
import type { Assumptions, Packet } from "../packet.js";
import { encode } from "./encode.js";
import { type Classification, classify } from "./ingress.js";
import { type Buckets, type Meter, type Metering, metersFor } from "./policers.js";
import { queueing } from "./queueing.js";
import { type Classified, levelNames, type Marks, type TraceStep } from "./step.js";

export type { TraceStep } from "./step.js";

/** The path of a packet that is within the committed rate of every policer. */
export interface Trace extends Classified {
  /** Whether an ACL drops it, or a policer that passes nothing. */
  readonly dropped: boolean;
  /** The path of its egress node. Missing without an egress port. */
  readonly queue?: string;
  readonly egress: Marks;
  readonly steps: TraceStep[];
  readonly assumptions: string[];
}

const markNames = { ...levelNames, dscp: "DSCP", pcp: "PCP", exp: "EXP" };

const passesNothing = ({ cirBps, eirBps }: Meter): boolean => cirBps + eirBps === 0;

function describeBucket(bps: number, burstBytes: number): string {
  return `${roundedRate(bps)} (${bps.toLocaleString("en-US")} bit/s), with a burst of ${formatBytes(burstBytes)}`;
}

/** The marks that a policer gives its excess traffic. Empty if none. */
export function describeExcess({ excess }: Buckets): string {
  return excessActions
    .flatMap(({ action }) => (excess[action] === undefined ? [] : `${markNames[action]} ${excess[action]}`))
    .join(", ");
}

function meterSteps(meter: Meter, stage: string): TraceStep[] {
  const { name, cirBps, cbsBytes, eirBps, ebsBytes, cause, mapCause = cause } = meter;
  if (passesNothing(meter)) return [{ stage, message: `The ${name} passes nothing: dropped`, ...cause }];
  const committed = { stage, message: `The ${name} passes ${describeBucket(cirBps, cbsBytes)}`, ...cause };
  if (eirBps === 0) return [committed];
  const message = [`Then ${describeBucket(eirBps, ebsBytes)}`, describeExcess(meter)].filter(Boolean).join(", as ");
  return [committed, { stage, message, ...mapCause }];
}

function policerSteps({ meters, drop }: Metering, direction: Direction, { in: inPort, out }: Packet): TraceStep[] {
  const [stage, port] = direction === "input" ? ["police in", inPort] : ["police out", out];
  if (meters.length === 0)
    return port === undefined || drop ? [] : [{ stage, message: `No policer on ${port} applies` }];
  return meters.flatMap((meter) => meterSteps(meter, stage));
}

const drops = ({ drop, meters }: Metering): boolean => drop !== undefined || meters.some(passesNothing);

const meteringOut = (router: RouterState, packet: Packet, classified: Classification): Metering =>
  metersFor(router, { ...packet, dscp: classified.dscpMarking?.dscp ?? packet.dscp }, "output", classified);

/** The `dropped` of a trace, without the work of its steps. */
export function isDropped(router: RouterState, packet: Packet, classified: Classification): boolean {
  return drops(metersFor(router, packet, "input", classified)) || drops(meteringOut(router, packet, classified));
}

export function trace(router: RouterState, packet: Packet, given?: Assumptions): Trace {
  const classified = classify(router, packet);
  const { priority, dropPrecedence } = classified;
  const arriving = metersFor(router, packet, "input", classified);
  // If an ACL changes the priority, the packet can also meet the ACL policers of its new queue.
  const laterAcls = arriving.aclSteps.filter(
    (step) => !classified.steps.some(({ message }) => message === step.message),
  );
  const steps = [...classified.steps, ...laterAcls, ...policerSteps(arriving, "input", packet)];
  const assumed = [...classified.assumptions, ...arriving.assumptions];
  if (packet.in === undefined)
    assumed.push("No ingress port is named, so no port's maps, priority, ACLs or policers apply on arrival.");
  if (packet.ve !== undefined) assumed.push(`ACLs that are bound to VE ${packet.ve} are not followed.`);
  const result = (outcome: Pick<Trace, "dropped" | "queue" | "egress">): Trace => ({
    priority,
    dropPrecedence,
    ...outcome,
    steps,
    assumptions: [...new Set(assumed)],
  });
  if (drops(arriving)) return result({ dropped: true, egress: {} });

  const { queue, ...queued } = queueing(router, packet, classified, given);
  const leaving = meteringOut(router, packet, classified);
  steps.push(...queued.steps, ...leaving.aclSteps, ...policerSteps(leaving, "output", packet));
  assumed.push(...queued.assumptions, ...leaving.assumptions);
  if (packet.out === undefined)
    assumed.push("No egress port is named, so the global encode maps and the default switches apply.");
  if (drops(leaving)) return result({ dropped: true, queue, egress: {} });

  const encoded = encode(router, packet, classified);
  steps.push(...encoded.steps);
  return result({ dropped: false, queue, egress: encoded.marks });
}
