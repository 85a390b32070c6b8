import { formatRate, formatSize, BITS_PER_BYTE, BITS_PER_KB, BPS_PER_KBPS } from "../../../schema/values/units.js";
import type { Control, NodeControl, PolicerControl } from "../../analysis/controls.js";
import {
  findPolicy,
  flowsOf,
  hqosPolicyKey,
  mappedNodes,
  type NodePolicy,
  treeBindingKey,
  treeBindingKind,
} from "../../features/hqos/index.js";
import { type Bucket, heldBurstBits, policyMapKey, policyMapKind } from "../../features/policing/index.js";
import type { Command } from "../../model/command.js";
import { type QosObject, referencesOf } from "../../model/object-kind.js";
import type { QosConfig } from "../../model/qos-config.js";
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

function shaperLimit(name: string, { rateKbps, burstKb }: Pick<NodePolicy, "rateKbps" | "burstKb">): Limit[] {
  if (rateKbps === undefined) return [];
  const [bps, bits] = [rateKbps * BPS_PER_KBPS, burstKb === undefined ? null : burstKb * BITS_PER_KB];
  const written = { rate: formatRate(bps), burst: bits === null ? null : formatSize(bits) };
  return [{ name, bps, burstBytes: bits && bits / BITS_PER_BYTE, written }];
}

function childOf(qos: QosConfig, parent: NodePolicy | undefined, flow: string): NodePolicy | undefined {
  const child = flowsOf(parent).find(({ name }) => name === flow)?.child;
  return child === undefined ? undefined : findPolicy(qos, child);
}

/** The `hqos-map` lines of the service and of its queues, and what they and its policies shape. */
function nodePart(control: NodeControl, { qos }: RouterState): Part {
  const { key, object, port, path, isInSpare } = control;
  const { root = "" } = qos.get(treeBindingKind, treeBindingKey(port)) ?? {};
  const own = new Map([...mappedNodes(qos, port)].filter(([each]) => `${each}.`.startsWith(`${path}.`)));
  const commands = isInSpare
    ? commandsOf(object)
    : treeBindingKind.commands({ port, root, nodes: new Map() }, { port, root, nodes: own });

  const policy = path.split(".").reduce((parent, flow) => childOf(qos, parent, flow), findPolicy(qos, root));
  const queues = flowsOf(policy).map(({ name, input }) => ({
    name: `HQoS queue ${input}`,
    at: `${path}.${name}`,
    policy: childOf(qos, policy, name),
  }));
  const nodes = [{ name: "HQoS", at: path, policy }, ...queues];
  const limits = nodes.flatMap(({ name, at, policy: shared }) => {
    const { rateKbps = shared?.rateKbps, burstKb = shared?.burstKb } = own.get(at) ?? {};
    return shaperLimit(name, { rateKbps, burstKb });
  });
  // A spare's policy is the tree's, and says nothing about this service.
  const shaping = isInSpare
    ? []
    : nodes.flatMap((node) => (node.at === path || node.policy?.rateKbps ? (node.policy ?? []) : []));
  const supports = qos.pick(new Set(shaping.toReversed().map(({ name }) => hqosPolicyKey(name))));
  return { key, object, control, supports, commands, limits };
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
