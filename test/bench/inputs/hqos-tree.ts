import { CARD } from "./configs.js";
import { linesOf, listOf } from "./text.js";

const INPUTS = 8;
const QUEUES = 4;

/** Three levels of schedulers, with every input taken. */
export const FULL_TREE = INPUTS ** 3;

/**
 * Each service has a rate of its own, so that the report cannot fold them into one. A part of the tree has
 * the same mean rate as the whole.
 */
export const serviceKilobits = (service: number): number => 8000 + ((service * 197) % FULL_TREE);

export const serviceName = (service: number): string => `s${String(service).padStart(3, "0")}`;

const vlanOf = (service: number): number => 100 + service;

function grouped(prefix: string, nodes: readonly [string, object][]): [string, object][] {
  return listOf(Math.ceil(nodes.length / INPUTS), (group) => [
    `${prefix}${group}`,
    { weight: 1, children: Object.fromEntries(nodes.slice(group * INPUTS, (group + 1) * INPUTS)) },
  ]);
}

/** The root's children, for these services. */
export function treeOf(services: readonly [string, object][]): object {
  return Object.fromEntries(grouped("region", grouped("site", services)));
}

export function treePolicy(services: number): object {
  const leaves = listOf(services, (service): [string, object] => [
    serviceName(service),
    { weight: 1, vlan: vlanOf(service), rate: `${serviceKilobits(service)}kbps`, queues: { 3: { rate: "1Mbps" } } },
  ]);
  const children = treeOf(leaves);
  const device = { platform: "mlx", modules: { 1: CARD }, hqosPolicies: { tree: { ports: ["1/2"], children } } };
  return { version: 1, devices: { pe1: device } };
}

/** A flow for each queue. Together they offer each service more than its rate. */
export function treeTraffic(services: number): string {
  const flow = (index: number): string => {
    const [service, priority] = [Math.floor(index / QUEUES), (index % QUEUES) * 2];
    return `  - { name: ${serviceName(service)}, out: 1/2, vlan: ${vlanOf(service)}, priority: ${priority}, rate: 5Mbps }`;
  };
  return `version: 1\nflows:\n${linesOf(services * QUEUES, flow)}\n`;
}
