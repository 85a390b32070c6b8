import { held } from "../../../schema/values/collections.js";
import {
  bumKind,
  type BumPolicer,
  bumStep,
  heldBurstBits,
  type Marks,
  policedRate,
  type Policer,
  policerKind,
  policyMapKey,
  policyMapKind,
  vlansOf,
} from "../../features/policing/index.js";
import type { RouterState } from "../../model/router.js";
import { figures } from "../../../schema/resources/limits.js";
import type { Direction } from "../../../schema/resources/policing.js";
import { BITS_PER_BYTE } from "../../../schema/values/units.js";
import { type Cause, causeOf, serviceBehind, withNotes } from "../cause.js";
import type { Packet } from "../packet.js";
import { lookUpAcls } from "./acl-lookup.js";
import { isForVlans, policersOn, takesPriority } from "./port-policers.js";
import type { Classified, TraceStep } from "./step.js";

export interface Buckets {
  readonly cirBps: number;
  readonly cbsBytes: number;
  readonly eirBps: number;
  readonly ebsBytes: number;
  /** What is written to traffic that only the second bucket passes. */
  readonly excess: Readonly<Marks>;
}

export interface Meter extends Buckets {
  /** Flows with one key share the buckets. */
  readonly key: string;
  /** The key, and the service that it belongs to. */
  readonly name: string;
  /** Set if it counts only these VLANs. */
  readonly vlans?: readonly number[];
  readonly cause: Cause;
  /** The line of its policy map. */
  readonly mapCause?: Cause;
}

export interface Metering {
  /** In the order that the packet meets them. */
  readonly meters: Meter[];
  /** The ACL that drops the packet. */
  readonly drop?: Cause;
  readonly assumptions: string[];
  /** What the port's ACLs did. */
  readonly aclSteps: TraceStep[];
}

const ONE_BUCKET = { eirBps: 0, ebsBytes: 0, excess: {} };

/** A CES or CER counts BUM traffic over 10 ms on a 1G port and 1 ms on a 10G port, so a step is this much (p.11). */
const BUM_BITS_PER_STEP = 512;

/** Undefined where its policy map has no numbers. */
export function bucketsOf({ qos, hardware }: RouterState, { meter }: Policer): Buckets | undefined {
  const rounded = (bps = 0): number => policedRate(bps, hardware).bps;
  if (meter.kind === "direct") {
    const cbsBytes = Math.floor(heldBurstBits(meter, hardware) / BITS_PER_BYTE);
    return { cirBps: rounded(meter.rate.bps), cbsBytes, ...ONE_BUCKET };
  }
  const { committed, excess, marks = {} } = qos.get(policyMapKind, policyMapKey(meter.policyMap)) ?? {};
  if (!committed) return undefined;
  const first = { cirBps: rounded(committed.rate.bps), cbsBytes: committed.burstBytes };
  return { ...first, eirBps: rounded(excess?.rate.bps), ebsBytes: excess?.burstBytes ?? 0, excess: marks };
}

function buildMeter(router: RouterState, policer: Policer): Meter | undefined {
  const buckets = bucketsOf(router, policer);
  if (!buckets) return undefined;
  const { qos } = router;
  const { meter } = policer;
  const key = policerKind.key(policer);
  const unverified = policer.priority && "Policer queue qN is taken to hold priorities 2N and 2N+1.";
  const cause = { ...causeOf(qos, key), unverified };
  const vlans = isForVlans(policer) && !policer.acl ? vlansOf(policer, qos) : undefined;
  const common = { key, name: withNotes(key, serviceBehind(qos, key)), vlans, ...buckets };
  if (meter.kind === "shared")
    return { ...common, cause, mapCause: causeOf(qos, policyMapKey(meter.policyMap), { field: "eir" }) };
  const burstBits = heldBurstBits(meter, router.hardware);
  const capped = burstBits < meter.burstBits && {
    unverified: `A CES or CER is taken to lower the burst to ${burstBits} bits at this rate.`,
  };
  return { ...common, cause: { ...cause, ...capped } };
}

const built = new WeakMap<RouterState, Map<Policer, Meter | undefined>>();

export function meterOf(router: RouterState, policer: Policer): Meter | undefined {
  const meters = held(built, router, () => new Map<Policer, Meter | undefined>());
  return held(meters, policer, () => buildMeter(router, policer));
}

export function bumMeter({ qos, hardware, surroundings }: RouterState, policer: BumPolicer): Meter {
  const [key, step] = [bumKind.key(policer), bumStep(policer.port, hardware)];
  const common = {
    key,
    name: key,
    cirBps: policedRate(policer.rate.bps, hardware, step).bps,
    ...ONE_BUCKET,
    cause: causeOf(qos, key),
  };
  if (policer.burstBits !== undefined) return { ...common, cbsBytes: Math.floor(policer.burstBits / BITS_PER_BYTE) };
  const periodBytes = Math.floor(((common.cirBps / step) * BUM_BITS_PER_STEP) / BITS_PER_BYTE);
  const unverified = "A BUM rate is taken to round down, and its burst to be one counting period, or one frame.";
  return {
    ...common,
    cbsBytes: Math.max(periodBytes, surroundings?.maxFrameBytes ?? figures.frameBytes.value),
    cause: { ...common.cause, unverified },
  };
}

function narrowness({ vlan, vlanGroup, priority }: Policer): number {
  return (vlan === undefined ? 0 : 4) + (vlanGroup === undefined ? 0 : 2) + (priority ? 1 : 0);
}

export function metersFor(
  router: RouterState,
  packet: Packet,
  direction: Direction,
  { priority }: Classified,
): Metering {
  const port = direction === "input" ? packet.in : packet.out;
  const { policer: byAcl, drop, assumptions, steps: aclSteps } = lookUpAcls(router, packet, direction, priority);
  if (port === undefined || drop) return { meters: [], drop, assumptions, aclSteps };

  const { forPort, forVlans, byVlan } = policersOn(router.qos, port, direction);
  const applies = (policer: Policer): boolean => takesPriority(router.qos, policer, priority);
  if (packet.vlan === undefined && forVlans.some(applies))
    assumptions.push(`A packet that names no VLAN is taken to meet none of the ${direction} VLAN policers on ${port}.`);
  const ofVlan = packet.vlan === undefined ? [] : (byVlan.get(packet.vlan) ?? []);
  const met = [...ofVlan, ...forPort].filter(applies).sort((left, right) => narrowness(right) - narrowness(left));
  const meters = (direction === "input" && packet.kind ? router.qos.all(bumKind) : [])
    .filter((bum) => bum.port === port && bum.traffic.some((kind) => kind === packet.kind))
    .map((bum) => bumMeter(router, bum));
  for (const policer of byAcl ? [byAcl, ...met] : met) {
    const meter = meterOf(router, policer);
    if (meter) meters.push(meter);
    else
      assumptions.push(
        `The ${policerKind.key(policer)} has a missing or empty policy map, and is taken to pass everything.`,
      );
  }
  if (meters.length > 1)
    assumptions.push(
      `Several ${direction} policers on ${port} match. Each is taken to apply, the narrowest first; the guide does not say.`,
    );
  return { meters, assumptions, aclSteps };
}
