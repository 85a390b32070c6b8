import { formatKbps, formatRate, formatSize, BITS_PER_BYTE, BITS_PER_KB, BPS_PER_KBPS } from "../../../schema/values/units.js";
import type { Control, NodeControl, PolicerControl } from "../../analysis/controls.js";
import { hqosPolicyKey, policyAt } from "../../features/hqos/index.js";
import { type Bucket, heldBurstBits, policyMapKey, policyMapKind } from "../../features/policing/index.js";
import type { Command } from "../../model/command.js";
import { type QosObject, referencesOf } from "../../model/object-kind.js";
import type { RouterState } from "../../model/router.js";
import type { HeldRate, ShownRate } from "../api/show.js";

export interface Limit extends HeldRate {
  readonly name: string;
  readonly written: NonNullable<ShownRate["written"]>;
}

/** One thing that concerns a customer, as one configuration has it. */
export interface Part {
  readonly key: string;
  readonly object: QosObject;
  readonly control?: Control;
  /** The objects that it takes its numbers or its VLANs from. */
  readonly supports: readonly QosObject[];
  /** Its own lines, without those of `supports`. */
  readonly commands: readonly Command[];
  readonly limits: readonly Limit[];
}

export const commandsOf = ({ kind, value }: QosObject): Command[] => kind.commands(undefined, value);

function bucketLimit(name: string, { rate, burstBytes }: Bucket, heldBytes = burstBytes): Limit {
  const written = { rate: formatRate(rate.writtenBps ?? rate.bps), burst: formatSize(burstBytes * BITS_PER_BYTE) };
  return { name, bps: rate.bps, burstBytes: heldBytes, written };
}

function policerLimits({ object }: PolicerControl, { qos, hardware }: RouterState): Limit[] {
  const { direction, meter } = object.value;
  if (meter.kind === "direct") {
    const bucket = { rate: meter.rate, burstBytes: meter.burstBits / BITS_PER_BYTE };
    return [bucketLimit(direction, bucket, heldBurstBits(meter, hardware) / BITS_PER_BYTE)];
  }
  const { committed, excess } = qos.get(policyMapKind, policyMapKey(meter.policyMap)) ?? {};
  return [
    ...(committed ? [bucketLimit(direction, committed)] : []),
    ...(excess ? [bucketLimit(`${direction} excess`, excess)] : []),
  ];
}

function nodePart(control: NodeControl, { qos }: RouterState): Part {
  const { key, object, path } = control;
  const { root, nodes } = object.value;
  const own = [...nodes].filter(([each]) => each === path || each.startsWith(`${path}.`));
  const commands = object.kind.commands({ ...object.value, nodes: new Map() }, { ...object.value, nodes: new Map(own) });
  const policy = policyAt(qos, root, path);
  const { rateKbps = policy?.rateKbps, burstKb = policy?.burstKb } = nodes.get(path) ?? {};
  const burstBits = burstKb === undefined ? undefined : burstKb * BITS_PER_KB;
  const shaper = (kbps: number): Limit => ({
    name: "HQoS",
    bps: kbps * BPS_PER_KBPS,
    burstBytes: burstBits === undefined ? null : burstBits / BITS_PER_BYTE,
    written: { rate: formatKbps(kbps) ?? "", burst: burstBits === undefined ? null : formatSize(burstBits) },
  });
  // A node that the port shapes itself, such as a spare, has nothing of its own in its policy.
  const isShapedOnPort = nodes.get(path)?.rateKbps !== undefined;
  const supports = policy && !isShapedOnPort ? qos.pick([hqosPolicyKey(policy.name)]) : [];
  return { key, object, control, supports, commands, limits: rateKbps === undefined ? [] : [shaper(rateKbps)] };
}

export function controlPart(control: Control, router: RouterState): Part {
  if (control.kind === "node") return nodePart(control, router);
  const { object } = control;
  const supports = router.qos.pick(referencesOf(object));
  return { ...settingPart(object), control, supports, limits: policerLimits(control, router) };
}

export function settingPart(object: QosObject): Part {
  return { key: object.key, object, supports: [], commands: commandsOf(object), limits: [] };
}
